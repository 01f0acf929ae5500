"""For each syntax: parsing and writing back changes nothing, and a translation parses as its source does."""

import re
from collections import Counter
from string import Formatter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from syntax import oracles, samples

from tmgraft.formats.segment import Segment
from tmgraft.text.syntax.detection import SYNTAXES, Syntaxes, declared_syntaxes
from tmgraft.text.syntax.parser import Parser

quick = settings(max_examples=25)
MARKS = {"ampersand": "&", "underscore": "_", "tilde": "~"}


@pytest.fixture(scope="module")
def checked(french):
    """The translation of a string that has the syntax, after the round trip has been tried on it."""

    def translation_of(text, syntax, flags=(), **options):
        parsed = Parser(("en", "fr"), declared_syntaxes(syntax) if syntax else Syntaxes()).parse(Segment(text), flags)
        assert parsed.constructs and parsed.written() == Segment(text)
        translation = french(text, flags, syntax=syntax, **options)
        assert "dossier" in re.sub("[&_~]", "", translation.lower()), translation
        return translation

    return translation_of


def printed_values(message, language):
    """For some values of the arguments, which of them ICU prints, and which literal braces."""
    cases = [(selector, number) for selector in "ab" for number in (1, 2, 77)]
    outputs = (oracles.icu_format(message, language, "①", "②", *case) for case in cases)
    return [Counter(re.findall("[①②{}#]|7[67]", output)) for output in outputs]


@quick
@given(samples.ICU)
def test_icu(checked, text):
    translation = checked(text, ["icu"], glossary=samples.ELISIONS)
    assert printed_values(translation, "fr") == printed_values(text, "en"), translation


@quick
@given(samples.JAVA)
def test_java(checked, text):
    translation = checked(text, None, ["java-format"], glossary=samples.ELISIONS)
    assert printed_values(translation, "fr") == printed_values(text, "en"), translation
    assert "'" not in translation.replace("''", "")


@quick
@given(samples.FLUENT)
def test_fluent(checked, text):
    (names, selections), source = oracles.fluent_parts(checked(text, ["fluent"])), oracles.fluent_parts(text)
    assert names == source[0]
    assert {tuple(key for key in keys if key != "many") for keys in selections} == set(map(tuple, source[1]))


@pytest.mark.parametrize("flag", samples.PRINTF)
@settings(max_examples=12)
@given(st.data())
def test_printf(checked, flag, data):
    text = data.draw(samples.sentences(samples.tokens(*samples.PRINTF[flag])))
    text += {"php-format": " %1$s %2$d %3$s", "boost-format": " %1%"}.get(flag, "")  # no number may be left out
    assert oracles.msgfmt_faults(text, text + " %9$d %9 %9% %(x)s", flag), "msgfmt does not take this for a format"
    assert oracles.msgfmt_faults(text, checked(text, None, [flag]), flag) == ""


@quick
@given(samples.sentences(samples.tokens("%s", "%d", "%r", "%05.1f", "%x", "%d%%")))
def test_python_fills_in_the_same_values_without_a_flag(checked, text):
    values = tuple(range(7001, 7001 + text.replace("%%", "").count("%")))
    filled = [re.findall(r"70\d\d(?:\.0)?|1b5\w|%", one % values) for one in (text, checked(text, None))]
    assert filled[0] == filled[1]


@quick
@given(samples.sentences(samples.tokens(*samples.VARIABLES["braces"], "{{", "}}", "{{{file}}}", "{{{0}", "{0}}}")))
def test_python_braces(checked, text):
    def fields(one):
        parts = list(Formatter().parse(one))
        return Counter(part[1:] for part in parts if part[1]), sorted(re.findall("[{}]", "".join(p[0] for p in parts)))

    assert fields(checked(text, None, ["python-brace-format"])) == fields(text)


@quick
@given(samples.sentences(samples.tokens(*samples.VARIABLES["shell"])))
def test_shell(checked, text):
    assert oracles.msgfmt_faults(text, "dossier", "sh-format")
    assert oracles.msgfmt_faults(text, checked(text, None, ["sh-format"]), "sh-format") == ""


@pytest.mark.parametrize("kind", samples.VARIABLES)
@quick
@given(st.data())
def test_variables_and_options_are_told_from_the_string_and_stay_whole(checked, kind, data):
    names = samples.VARIABLES[kind]
    whole = re.compile(rf"(?<![\w-])(?:{'|'.join(map(re.escape, names))})(?!\w)")
    text = data.draw(samples.sentences(samples.tokens(*names)))
    assert Counter(whole.findall(checked(text, None))) == Counter(whole.findall(text)) != Counter()


@settings(max_examples=40)
@given(samples.MARKDOWN)
def test_markdown(checked, text):
    translation = checked(text, ["markdown"])
    assert oracles.markdown_parts(translation) == oracles.markdown_parts(text), translation


@quick
@given(samples.RST)
def test_rst(checked, text):
    translation = checked(text, ["rst"])
    assert oracles.rst_parts(translation) == oracles.rst_parts(text), translation


@quick
@given(samples.HTML)
def test_html(checked, text):
    translation = checked(text, ["html"])
    assert oracles.html_parts(translation) == oracles.html_parts(text), translation


@pytest.mark.parametrize("syntax", MARKS)
@quick
@given(st.data())
def test_mnemonics(checked, french, syntax, data):
    mark = MARKS[syntax]
    text = data.draw(samples.labels(mark))
    before, after = checked(text, [syntax]).split(mark)
    assert after[0].isalnum() and before + after == french(text.replace(mark, ""))


@quick
@given(samples.help_texts())
def test_help_texts(checked, sample):
    text, column = sample
    lines = checked(text, None).splitlines()
    assert [line[:column] for line in lines if line[:column].strip()] == [line[:column] for line in text.splitlines()]
    assert all(line[column] != " " and len(line) < 80 for line in lines)


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from([*"`*_~[]()#<>|-+.:=\\/{}$%&' \n", "a", "--all", "  ", "Usage: ", ".. x::", "~~~", "---"]))
)
def test_no_syntax_is_evident_without_one_of_its_telling_signs(pieces):
    for syntax in SYNTAXES.values():
        text = "".join(piece for piece in pieces if set(piece).isdisjoint(syntax.telling or syntax.signs))
        assert not (syntax.telling and syntax.evidence(text)), (syntax.name, text)
