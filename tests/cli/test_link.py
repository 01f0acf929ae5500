import pytest

from tmgraft.cli.main import main
from tmgraft.formats.trees.files import read_treebank
from tmgraft.formats.trees.parquet import read_tree_pairs

SOURCE_TREE, TARGET_TREE = "(NP (D The) (N' (A red) (N door)))", "(NP (D La) (N' (N porte) (A rouge)))"
LINKS = {(0, 3, 0, 3), (1, 3, 1, 3), (0, 1, 0, 1), (1, 2, 2, 3), (2, 3, 1, 2)}


@pytest.fixture
def link(tmp_path, monkeypatch, capsys):
    """Runs the command on some input, and gives its status, output and messages."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s2t").write_text("la the 1\nrouge red 1\nporte door 1\n")
    (tmp_path / "t2s").write_text("the la 1\nred rouge 1\ndoor porte 1\n")

    def run(*arguments, text=f"{SOURCE_TREE}\n{TARGET_TREE}\n\n\n"):
        (tmp_path / "input").write_text(text)
        return main(["link", "input", *arguments, "--lexicons", "s2t", "t2s"]), *capsys.readouterr()

    return run


def links_in(pair):
    return set(map(tuple, pair.links.tolist()))


@pytest.mark.parametrize(
    ("source", "label"), [(SOURCE_TREE, "D"), ("(D The) (A red) (N door)", "D"), ("The red door", "X")]
)
@pytest.mark.parametrize("target", [TARGET_TREE, "La porte rouge"])
def test_each_side_may_be_a_tree_or_a_string(link, tmp_path, source, label, target):
    (tmp_path / "out").write_text(link(text=f"{source}\n{target}\n")[1])
    (pair,) = read_treebank([tmp_path / "out"])
    assert (links_in(pair), pair.source.words[0], pair.source.tags()[0]) == (LINKS, "The", label)


def test_the_sides_may_come_in_two_files(link, tmp_path):
    (tmp_path / "target").write_text(TARGET_TREE)
    assert link("target", text=SOURCE_TREE) == link()


def test_settings_name_parses_for_strings(link, tmp_path):
    (tmp_path / "trees").write_text(SOURCE_TREE)
    assert link("--set", "parsed.source.files=trees", text=f"The red door\n{TARGET_TREE}") == link()


def test_exports_hold_the_same_links(link, tmp_path):
    link("--format", "tiger", "--out", "tiger")
    link("--format", "parquet", "--out", "out.parquet")
    (from_tiger,) = read_treebank([tmp_path / "tiger" / name for name in ("links.xml", "source.xml", "target.xml")])
    ((_, from_parquet),) = read_tree_pairs(tmp_path / "out.parquet")
    assert links_in(from_tiger) == links_in(from_parquet) == LINKS


def test_links_are_scored_against_gold_or_the_full_search(link, tmp_path):
    (tmp_path / "gold").write_text("\n".join([*link()[1].split("\n")[:2], "1 1"]))
    assert "non-lexical  P  50.0  R 100.0  F  66.7" in link("--against", "gold")[1]
    assert "all          P 100.0  R 100.0  F 100.0" in link("--against", "full")[1]


def test_a_trained_classifier_can_be_kept(link, tmp_path):
    (tmp_path / "gold").write_text(link()[1] * 10)
    trained = link("--train", "gold", "--save-model", "model.json")
    assert trained == link("--model", "model.json") == link()


def test_long_pairs_are_kept_unlinked_and_counted(link):
    status, output, messages = link("--set", "treebank.max_words=2")
    assert (status, output.split("\n")[2]) == (0, "")
    assert "left unlinked (treebank.max_words): 1" in messages


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        ((), "a\nb\n\n(S (A a)\nb", "input, line 4: unbalanced"),
        ((), "a\nb\nc\n", "input, line 1: expected a source line"),
        (("s2t",), "a\n", "input has 1 sentences and s2t has 3"),
        (("--format", "tiger"), "a\nb", "Add --out"),
        (("--save-model", "m"), "a\nb", "Add --train"),
        (("--train", "g", "--model", "m"), "a\nb", "Give one"),
    ],
)
def test_mistakes_get_one_message_and_no_output(link, arguments, text, message):
    status, output, messages = link(*arguments, text=text)
    assert (status, output) == (1, "")
    assert message in messages


@pytest.mark.parametrize(("kind", "least"), [("strings", 98), ("trees", 97)])
def test_links_agree_with_the_original_aligner(shared, capsys, kind, least):
    text, original, *lexicons = (
        str(shared / "reference/subtree" / kind / name)
        for name in ("input.txt", "original.txt", "lex.f2e.gz", "lex.e2f.gz")
    )
    assert main(["link", text, "--lexicons", *lexicons, "--against", original]) == 0
    assert float(capsys.readouterr().out.split()[-1]) >= least
