import gzip
import shlex
import sys

from builds import build

from tmgraft import Engine
from tmgraft.formats.trees.files import read_treebank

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
