"""Which syntax a string is read in, what stays text, and what is kept with a warning."""

import re
from dataclasses import replace

import pytest

from tmgraft import Engine
from tmgraft.core.errors import SettingsError
from tmgraft.formats.segment import Segment
from tmgraft.text.syntax.constructs import signs_in
from tmgraft.text.syntax.detection import SYNTAXES, Syntaxes, usual_syntaxes
from tmgraft.text.syntax.parser import ALWAYS, Parser


def found_in(text, flags=(), **settings):
    return [text[one.start : one.stop] for one in Parser(**settings).parse(Segment(text), flags).constructs]


@pytest.mark.parametrize(
    "text",
    [
        "Copy & print",
        "Q&A with R&D",
        "Rename old_table to new_table_2",
        "4 * 6 * 2 and 2*3*4",
        "Open *.txt or *.csv",
        "Hint:open it at 10:30",
        "Match [:digit:] in std::string",
        "20% off, 100% sure, 5 % more",
        "It costs $5 or US$ 7.50",
        "About ~30 files in ~/charts",
        "A well-known table - or -5 of them -- here",
        "If a < b and b > c",
        "Press <Enter>",
        "The user's file #3",
        "The set {open the file}",
        "See [the table] (below)",
        "https://example.org/a_b_c?d=%20s&copy=*x*",
    ],
)
def test_text_that_only_looks_like_syntax_is_text(text):
    assert found_in(text) == []


@pytest.mark.parametrize("usual", ["markdown", "rst"])
@pytest.mark.parametrize("text", ["2*3*4 and 5 * 6 * 7", "Rename old_table_2 to new_table", "Open *.txt or *.csv"])
def test_it_is_text_even_in_a_job_that_has_the_syntax(usual, text):
    assert found_in(text, syntaxes=Syntaxes(frozenset([usual]))) == []


def test_the_words_of_such_text_are_translated(french):
    assert {"Copier", "imprimer", "fichier"} <= set(french("Copy & print the file").split())
    assert "dossier" in french("Open {the empty folder}")


@pytest.mark.parametrize(
    ("text", "syntax", "kept"),
    [
        ("{n, plural, one {Open # file} other {Open # files}", None, None),
        ("{n, plural, one {Open # file}}", None, None),
        ("{n, select}", None, None),
        ("Open {0 the file", "java", None),
        ("{ $n ->\n [one] Open the file\n [other] Open the files\n}", None, None),
        ("Open { $file the folder", None, None),
        ("Open the folder <!-- the file", None, "<!-- the file"),
        ("Open the folder %(table", None, "%(table"),
        ("Open the folder %2$", "printf", "%2$"),
        ("Open the folder {", "braces", "{"),
        ("Open the `folder", "markdown", "`"),
        ("Open the **folder", "markdown", "**"),
        ("Open [the folder](a b", "markdown", "]("),
        ("Open the ``folder", "rst", "``"),
        ("Open the folder ``table``(", "rst", "``table``"),
    ],
)
def test_malformed_syntax_is_kept_with_a_warning_that_points_at_it(translate, text, syntax, kept):
    found = translate(text, syntax=syntax)
    (warning,) = found.warnings
    assert (warning.kind, found.error) == ("syntax", None)
    assert found.text[warning.start : warning.stop] == (kept or text)
    assert "dossier" in found.text if kept else found.translation == text


@pytest.mark.parametrize(
    ("text", "flag", "part"),
    [
        ("Open % d files", "c-format", "% d"),
        ("Open $1", "sh-format", "$1"),
        ("Open {{ the file", "python-brace-format", "{{"),
        ("Open the user''s file", "java-format", "''"),
        ("Open '{the file}'", "icu-message-format", "'{the file}'"),
        ("Open { file }", "fluent-type:Message", "{ file }"),
        ("Open :File", "laravel-format", ":File"),
        ("- Open the file", "md-text", "- "),
        ("Open |file|", "rst-text", "|file|"),
    ],
)
def test_a_flag_declares_a_syntax(text, flag, part):
    assert (found_in(text), found_in(text, [flag])) == ([], [part])


def test_a_flag_rules_a_syntax_out(french):
    assert (found_in("Open %s"), found_in("Open %s", ["no-c-format"])) == (["%s"], [])
    assert found_in("Open %s", ["no-c-format", "python-format"]) == ["%s"]
    assert "`table`" in french("Open `table`") and found_in("Open `table`", ["no-md-text"]) == []


@pytest.mark.parametrize(
    ("flag", "parts"),
    [
        ("c-format", ["%ld", "%%"]),
        ("c-format", ["%zu", "%02d"]),
        ("qt-format", ["%1", "%L2"]),
        ("perl-format", ["%vd", "%s"]),
        ("python-brace-format", ["{0}", "{{}}"]),
        ("php-format", ["%user%", "%id%"]),
    ],
)
def test_variables_that_touch_are_told_apart(flag, parts):
    assert found_in("".join(parts) + " done", [flag]) == parts


def test_a_percent_sign_is_text_in_a_qt_format():
    assert found_in("20% of %1", ["qt-format"]) == ["%1"]


def test_the_users_choice_overrides_flags_and_strings(french):
    def kept(*arguments, **options):
        return {"table", "chart"}.intersection(re.findall(r"\w+", french("`table` :chart", *arguments, **options)))

    assert kept() == kept(syntax=["markdown", "colon"]) == {"table", "chart"}
    assert kept(syntax=["markdown"]) == {"table"}
    assert kept(["md-text"], syntax=["colon"]) == {"chart"}
    assert kept(["md-text"], syntax=["plain"]) == set()


def test_an_unknown_syntax_is_refused_with_the_known_ones(translate):
    with pytest.raises(SettingsError, match="'makrdown'.*markdown"):
        translate("Open", syntax=["makrdown"])


def test_what_is_usual_in_a_job_decides_its_doubtful_strings(engine):
    job = ["Open the f_ile", "_Print", "_Save"]
    assert found_in(job[0]) == [] and found_in(job[0], syntaxes=Syntaxes(usual_syntaxes(job))) == ["_"]
    assert engine.translate(job)[0].translation.replace("_", "") == "Ouvrir le fichier"
    assert "underscore" not in usual_syntaxes(job[:2]) | usual_syntaxes(job + ["Open"] * 200)


def test_backticks_are_read_as_the_job_reads_them():
    text, job = "Open `the file <a>`_", [":ref:`a`", ":ref:`b`"]
    assert Parser(syntaxes=Syntaxes(usual_syntaxes(job))).parse(Segment(text)).segment.text == "Open the file"
    assert found_in("Open `the file`") == ["`the file`"]


def test_own_patterns_come_before_every_syntax():
    patterns = [r"@@\w+@@", r"\*\p{Lu}+\*", r"(?P<inner>§\w+)", "x?"]
    parsed = Parser(patterns=patterns).parse(Segment("Open @@file@@ *TABLE* §chart *now*"))
    text = parsed.segment.text
    assert [text[span.start : span.stop] for span in parsed.kept] == ["@@file@@", "*TABLE*", "§chart"]
    assert text.endswith(" now")


def test_an_own_pattern_that_does_not_compile_is_named():
    with pytest.raises(SettingsError, match=r"text\.patterns, '@\(a'"):
        Parser(patterns=["@(a"])


def test_an_engine_keeps_what_its_own_patterns_match(built, french):
    engine, text = Engine.load(built), "Open the folder (the table)"
    preparer = engine.models.restorer.source
    preparer.parser = replace(preparer.parser, patterns=[r"\(.*?\)"])
    assert engine.translate([text])[0].translation == "Ouvrir le dossier (the table)" != french(text)


def test_the_setting_for_own_patterns_reaches_the_parser(engine):
    preparer = engine.models.restorer.source
    own = type(preparer)("en", preparer.rules._replace(own_patterns=["@@.*?@@"]))
    assert "@@the table@@" in own.prepare(Segment("Open @@the table@@")).tokens


def test_every_syntax_has_signs_that_can_be_found():
    for syntax in (*SYNTAXES.values(), *(one.syntax for one in ALWAYS)):
        assert signs_in(f"Été 1 {syntax.signs}{syntax.telling}") == {*syntax.signs, *syntax.telling}
