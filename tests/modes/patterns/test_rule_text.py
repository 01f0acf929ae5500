import pytest

from tmgraft.core.errors import InputError


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("A # x # y", "3 fields"),
        ("A # C# code # y # -1", "5 fields"),
        ("date # x # y # -1", "not a label"),
        ("A # x # y # cheap", "not a number"),
        ("A # x # y # nan", "not a number"),
        ("A #  # y # -1", "consumes nothing"),
        ("B # B # B # -1", "B -> B consumes nothing"),
        ("B # A x # y # -1", "A stands 1 time"),
        ("B # x # ⟦url⟧ # -1", "⟦url⟧ stands 0 time"),
        ("B # A:1 A:2 # A:1 A:3 # -1", "A:2 stands"),
        ("B # A,5 # A # -1", "runs into"),
        ("B # <b>x</b> # y # -1", "holds a tag"),
    ],
)
def test_a_malformed_line_is_named(transducer, line, cause):
    with pytest.raises(InputError, match=f"rules.txt, line 4: .*{cause}"):
        transducer(f"# comment\nA # a # b # -1\n\n{line}")


def test_a_cycle_names_each_of_its_lines(transducer):
    with pytest.raises(InputError, match="consumes nothing") as error:
        transducer("A # B # B # 0\nA # x # y # 0\nB # C # C # 0\nC # A # the A # 0")
    assert [f"line {number}" in str(error.value) for number in (1, 2, 3, 4)] == [True, False, True, True]


def test_patterns_are_tokenised_like_input(transducer):
    [rule] = transducer(r"A # C\# \A PDF-A 12 # l'A 12 # -1").written
    assert [token.symbol for token in rule.source] == ["c#", "a", "pdf", "@-@", "⟦A⟧", "12"]
    assert rule.compiled(True).target == ("l'", 4, 5)


def test_reversing_drops_rules_that_would_consume_nothing(transducer):
    rules = transducer("A # well #  # -1\nA # A please # A # -1\nA # yes # oui # -1")
    assert [rule.source[0].symbol for rule in rules.reversed().written] == ["oui"]
