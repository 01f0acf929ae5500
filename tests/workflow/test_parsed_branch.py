import gzip
import shlex
import sys

import pytest
from builds import build
from sample_memory import sample_pairs

from tmgraft import Engine
from tmgraft.core.errors import InputError
from tmgraft.formats.segment import Segment
from tmgraft.formats.trees.files import read_treebank
from tmgraft.treebank.parsed.udpipe import Udpipe, train_udpipe

# Each word heads the phrase of the words after it.
PARSER = r"""
import re, sys
for line in sys.stdin:
    words = [word.replace("(", "-LRB-").replace(")", "-RRB-") for word in re.findall(r"[%\w]+|\S", line)]
    print("".join(f"(P (W {word}) " for word in words) + ")" * len(words))
"""


def test_a_parsers_trees_become_a_treebank_and_a_grammar_that_translates_parsed_input(rebuilt, tmp_path):
    (tmp_path / "parser.py").write_text(PARSER)
    command = shlex.join([sys.executable, str(tmp_path / "parser.py")])
    build(rebuilt, settings=["parsed.enabled=true", f"parsed.source.command={command}"])
    pairs = read_treebank([rebuilt / "results" / "parsed_treebank" / "treebank.txt"])
    pair = next(pair for pair in pairs if pair.source.words == ("Open", "the", "file"))
    assert (pair.source.nodes[0].label, pair.target.nodes[0].label) == ("P", "X")
    assert [1, 3, 1, 3] in pair.links.tolist()
    assert b'(W "open")' in gzip.decompress((rebuilt / "results" / "grammar_rules.tsv.gz").read_bytes())

    (tmp_path / "trees").write_text("(P (W Print) (P (W the) (P (W hidden) (P (W file) (P (W .))))))")
    (found,) = Engine.load(rebuilt).translate(["Print the hidden file."], "stsg", parses=tmp_path / "trees")
    assert (found.error, found.text) == (None, "Imprimer le fichier masqué.")


def conllu(texts):
    """The first word heads all the others."""
    return "".join(
        "".join(
            f"{n}\t{word}\t_\t{'W' if n > 1 else 'VERB'}\t_\t_\t{int(n > 1)}\t{'dep' if n > 1 else 'root'}\t_\t_\n"
            for n, word in enumerate(text.split(), start=1)
        )
        + "\n"
        for text in texts
    )


def test_a_trained_parser_gives_a_grammar_with_edges_and_parses_its_input(rebuilt, tmp_path):
    (tmp_path / "en.conllu").write_text(
        conllu(source for source, _ in sample_pairs()[:40] if source.replace(" ", "").isalpha())
    )
    (tmp_path / "fr.txt").write_text("(S (V Ouvrir) (W tout))\n")
    parser = f"parsed.source.training={tmp_path / 'en.conllu'}", "parsed.source.epochs=2", "patterns.enabled=false"
    said = build(rebuilt, settings=["parsed.enabled=true", *parser, f"grammar.target_trees={tmp_path / 'fr.txt'}"])
    assert "grammar.target_trees has no effect" in said
    assert b"dep=" in gzip.decompress((rebuilt / "results" / "grammar_rules.tsv.gz").read_bytes())
    engine = Engine.load(rebuilt)
    tree = engine.load_mode("stsg").tree_of(engine.models.restorer.source.prepare(Segment("Open the file")))
    assert ("dep" in {node.edge for node in tree.nodes}, (rebuilt / "results" / "source.udpipe").exists()) == (
        True,
        True,
    )
    assert engine.translate(["Open the file"], "stsg")[0].text == "Ouvrir le fichier"


def test_what_udpipe_cannot_use_is_named(tmp_path):
    (path := tmp_path / "words.conllu").write_text("1\ta\t_\tX\t_\t_\t_\t_\t_\t_\n2\tb\t_\tX\t_\t_\t_\t_\t_\t_\n")
    with pytest.raises(InputError, match="words.conllu has no dependency trees"):
        train_udpipe([path], 1)
    with pytest.raises(InputError, match="words.conllu is no model of UDPipe"):
        Udpipe(path)
