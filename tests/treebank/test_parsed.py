import shlex
import sys

import pytest

from tmgraft.core.errors import InputError, SettingsError
from tmgraft.formats.json_lines import write_json_lines
from tmgraft.formats.segment import Segment, Unit
from tmgraft.formats.trees.bracketed import read_tree, write_tree
from tmgraft.formats.trees.tree import GradedLink, Sentence, TreePair
from tmgraft.text.prepare import Preparer
from tmgraft.treebank.linker import NO_LINKS
from tmgraft.treebank.parsed.pairs import collect_pairs, read_parsed_pairs
from tmgraft.treebank.parsed.parser import as_used, find_parses
from tmgraft.treebank.parsed.projection import project_pair
from tmgraft.treebank.settings import ParserSettings

FLAT_PARSER = "import sys\nfor line in sys.stdin: print('(S', *(f'(W {word})' for word in line.split()), ')')"


def python(program):
    return shlex.join([sys.executable, "-S", "-c", program])


@pytest.fixture
def trees(tmp_path):
    path = tmp_path / "trees.txt"
    path.write_text("(S (A Open) (B it))\n(S (Q ``) (V Do) (N n't) (Q '') (L -LRB-) (N 1\\/2) (R -RRB-))\n")
    return [str(path)]


def test_parses_find_their_segments_in_any_order_and_in_the_parsers_spelling(trees):
    quoted, missing, plain = find_parses(
        ["“Don’t” (1/2)", "Close it", "Open it"], ParserSettings(files=trees), "source"
    )
    assert (len(quoted.words), missing, plain.words) == (7, None, ("Open", "it"))


def test_a_tree_with_other_words_is_an_error_that_shows_the_nearest_segment(trees):
    with pytest.raises(InputError, match=r"trees.txt, line 1: .*'Open it'.*'Open them'"):
        find_parses(["“Don’t” (1/2)", "Open them"], ParserSettings(files=trees), "source")


def test_the_command_parses_what_the_files_lack(trees):
    settings = ParserSettings(files=trees, command=python(FLAT_PARSER))
    found = find_parses(["Open it", "$HOME; `x`"], settings, "source", ["“Don’t” (1/2)"])
    assert [sentence.tree.tags() for sentence in found] == [("A", "B"), ("W", "W")]
    assert found[1].words == ("$HOME;", "`x`")


@pytest.mark.parametrize(
    ("command", "error", "message"),
    [
        ("./no-such-parser", SettingsError, "Cannot run.*parsed.target.command"),
        (python("raise SystemExit('no model')"), SettingsError, "status 1: 'no model'"),
        (python("print('(S (W a))')"), InputError, "1 parses for 2 lines"),
        (python("print('(S (W a))\\n(S (W c))')"), InputError, "line 2: the tree's words 'c'"),
    ],
)
def test_a_failing_parser_is_explained(command, error, message):
    with pytest.raises(error, match=message):
        find_parses(["a", "b"], ParserSettings(command=command), "target")


def test_a_tree_can_serve_as_a_tagged_or_a_plain_string():
    sentence = Sentence.of(read_tree("(S (NP (N a)) (V b))", ""))
    used = [as_used(sentence, use) for use in ("tree", "tagged", "string")]
    assert used == [sentence, Sentence(("a", "b"), None, ("N", "V")), Sentence(("a", "b"))]


def test_fit_pairs_are_collected_and_kept_between_rules(trees, tmp_path):
    texts = {1: ("Open <b>it</b>", "Ouvrez-le"), 2: ("“Don’t” (1/2)", ""), 3: ("Stop!", "Halte !")}
    rows = [(key, Unit(*map(Segment, pair))) for key, pair in texts.items()]
    pairs = list(
        collect_pairs(rows, {1, 3}, (Preparer("en"), Preparer("fr")), (ParserSettings(files=trees), ParserSettings()))
    )
    assert [(pair.id, bool(pair.source.tree)) for pair in pairs] == [(1, True), (3, False)]
    assert pairs[1].source.words == ("Stop", "!")
    write_json_lines(tmp_path / "pairs.jsonl", pairs)
    assert list(read_parsed_pairs(tmp_path / "pairs.jsonl")) == pairs


def test_projection_follows_the_models_words_and_keeps_well_formed_links():
    source = read_tree("(S (N E-mail) (P (A %) (B s)))", "")
    target = read_tree("(S (N Courriel) (P %s))", "")
    links = [GradedLink((0, 3, 0, 1), fuzzy=True), GradedLink((0, 1, 0, 1)), GradedLink((1, 2, 1, 2))]
    prepared = Preparer("en").prepare(Segment("E-mail %s")), Preparer("fr").prepare(Segment("Courriel %s"))
    pair = project_pair(TreePair(source, target, NO_LINKS).with_links(links), *prepared)
    assert write_tree(pair.source) == "(S-1 (N-2 (X-3 e)(X-4 @-@)(X-5 mail))(P-6 ⟦placeholder⟧))"
    assert pair.links.tolist() == [[0, 3, 0, 1]]
