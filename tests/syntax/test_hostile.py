"""Seeded soups of every syntax's signs, and strings past the limits."""

import random

import pytest

from tmgraft.core.files.limits import INLINE_NESTING, MESSAGE_NESTING, SEGMENT_CHARACTERS, SEGMENT_TAGS
from tmgraft.formats.segment import Segment, Tag
from tmgraft.text.syntax.constructs import LimitError
from tmgraft.text.syntax.detection import SYNTAXES, Syntaxes
from tmgraft.text.syntax.parser import Parser

PIECES = [
    *"{}[]()<>*_~`'\"#$%&:|\\-.,=@!/ \t\n\r\0\ufffcé日",
    *("file", "Open", " the folder ", " ", " ", "s", "1", ". ", "\n\n", "  ", "**", "``", "''", "&&", "__", "```\n"),
    *("{n, plural, one {", "} other {", "}}", "{n, select, other {", "{0}", "{0,choice,0#", "|1<", "{n,number,"),
    *("{ $n ->\n", " *[other] ", "\n [one] ", "\n}", "{ $n }", '{"', "{{", "%s", "%1$s", "%(a)", "%#@", "%a%", "${"),
    *("](a)", "][", "![", "# ", "- ", "> ", ":ref:`", " <a>`_", ".. a::", "<b>", "</b>", "<code>", "</code>", "<br>"),
    *('<a title="', '">', "<!--", "-->", "&amp;", "&lt;", "&#39;", "&Open", "--all", "\n  -a  ", "Usage: ", "http://a"),
]


def soup(chance):
    """One in three has tags of a file's own, anywhere."""
    text = "".join(chance.choices(PIECES, k=chance.randint(1, 14)))
    if chance.randrange(3):
        return Segment(text)
    first, second, third = sorted(chance.randint(0, len(text)) for _ in range(3))
    return Segment(text, (Tag(first, "open", "<g>", 1), Tag(second, "lone", "<x/>"), Tag(third, "close", "</g>", 1)))


def some_syntaxes(chance):
    return frozenset(chance.sample(sorted(SYNTAXES), chance.choice([0, 1, 1, 3, len(SYNTAXES)])))


@pytest.mark.parametrize("seed", range(4))
def test_any_string_is_written_back_as_it_was(seed):
    chance = random.Random(seed)
    for _ in range(2000):
        segment, names = soup(chance), some_syntaxes(chance)
        syntaxes = Syntaxes(names) if chance.randrange(2) else Syntaxes(declared=names)
        parsed = Parser(("en", "ru"), syntaxes).parse(segment)
        assert parsed.written() == segment, syntaxes
        edges = [0, *(edge for span in parsed.kept for edge in span[:2]), len(parsed.segment.text)]
        assert edges == sorted(edges), (segment, syntaxes)


@pytest.mark.parametrize("seed", range(2))
def test_any_string_is_translated_with_the_files_own_tags(engine, seed):
    chance = random.Random(seed)
    for _ in range(300):
        segment, names = soup(chance), sorted(some_syntaxes(chance))
        (found,) = engine.translate([segment], chance.choice(engine.modes), syntax=names, threads=1)
        assert found.error is None, (segment, names)
        assert {tag.code for tag in found.segment.tags} == {tag.code for tag in segment.tags}, (segment, names)


def nested(opening, closing, depth):
    return opening * depth + "file" + closing * depth


@pytest.mark.parametrize(
    ("opening", "closing", "limit"),
    [
        ("<b>", "</b>", INLINE_NESTING),
        ("**a ", " b**", INLINE_NESTING),
        ("![a ", "](b)", INLINE_NESTING),
        ("{n, select, other {", "}}", MESSAGE_NESTING),
        ("{n, choice, 0#", "}", MESSAGE_NESTING),
        ("{ $n ->\n *[a] ", "\n}", MESSAGE_NESTING),
    ],
)
def test_nesting_is_translated_up_to_its_limit_and_refused_past_it(translate, french, opening, closing, limit):
    assert "fichier" in french(nested(opening, closing, limit))
    for depth in (limit + 1, 3000):
        found = translate(text := nested(opening, closing, depth))
        (warning,) = found.warnings
        assert (found.translation, warning.kind) == (text, "limit") and f"nested over {limit} deep" in warning.message


def test_a_tag_gives_a_small_word_no_capital_though_all_of_the_memorys_tagged_words_have_one(french):
    assert french("<b>file</b>") == "<b>fichier</b>"


def test_a_variable_may_stand_in_the_deepest_branch(french):
    for opening, closing, variable in (("{n, select, other {", "}}", "{a}"), ("{ $n ->\n *[a] ", "\n}", "{ $a }")):
        assert variable in french(nested(opening, closing, MESSAGE_NESTING).replace("file", f"file {variable}"))


@pytest.mark.parametrize(("unit", "tags"), [("<br>", 1), ("<b>a</b> ", 2), ("*a* ", 2)])
def test_too_many_tags_are_refused(translate, unit, tags):
    assert len(Parser().parse(Segment(unit * (SEGMENT_TAGS // tags))).segment.tags) == SEGMENT_TAGS
    (warning,) = translate(unit * (SEGMENT_TAGS // tags + 1)).warnings
    assert warning.kind == "limit" and f"over {SEGMENT_TAGS:,} tags" in warning.message


@pytest.mark.parametrize(
    ("opening", "closing"), [("{n, plural, other {", "}}"), ("{ $n ->\n [0] a\n *[other] ", "\n}")]
)
def test_plurals_are_refused_where_the_target_language_multiplies_them(
    engine, translate, monkeypatch, opening, closing
):
    monkeypatch.setitem(engine.models.settings, "target", "ar")
    assert translate(nested(opening, closing, 2)).translation.count("fichier") == 6 * 6
    (warning,) = translate(nested(opening, closing, 3)).warnings
    assert warning.kind == "limit" and "over 36 copies" in warning.message


def test_too_many_characters_are_refused():
    with pytest.raises(LimitError, match=f"over {SEGMENT_CHARACTERS:,} characters"):
        Parser().parse(Segment("a" * (SEGMENT_CHARACTERS + 1)))


def test_a_refused_segment_does_not_cost_the_rest_of_its_job(engine):
    found = engine.translate([nested("<b>", "</b>", 3000), "Open the file"])
    assert [bool(one.error) for one in found] == [True, False] and found[1].text == "Ouvrir le fichier"
