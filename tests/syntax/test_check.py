"""The check that a draft must pass: it is read again, and compared with its source."""

import pytest

from tmgraft.checks.syntax import UNTRANSLATABLE, keeps_arguments, keeps_syntax
from tmgraft.formats.segment import Segment
from tmgraft.text.syntax.parser import Parser


def parsed_pair(source, translation):
    parsed = Parser().parse(Segment(source))
    return parsed, Parser().parse_as(Segment(translation), parsed.chosen)


@pytest.mark.parametrize(
    ("source", "good", "bad"),
    [
        ("Open %s in %d", "Dans %2$d ouvrir %1$s", "Dans %d ouvrir %s"),
        ("Open {a} and {b}", "Ouvrir {b} et {a}", "Ouvrir {a} et {a}"),
        ("Open **it**", "**L'**\u00a0ouvrir", "Ouvrir **le **"),
        ("Open `file`", "`file` : ouvrir", "Ouvrir `fichier`"),
        ("Open [it](a)", "[Ouvrir](a)", "[Ouvrir] (a)"),
        ("Open ``a`` (now)", "Ouvrir ``a``-là", "Ouvrir ``a``(là)"),
        ("Open *it* :ref:`a`", "*Ouvrir* :ref:`a`", ":ref:`a` ?*ouvrir*"),
        ("<code>file</code>", "<code>file</code>", "<code>fichier</code>"),
        ("Use --all", "Avec --all", "Avec --all-option"),
        ("a &amp; b <3", "a &amp; <3 b", "a &amp; 3 <b"),
        ("Open { $a }\nnow.", "Ouvrir\n{ $a }.", "Ouvrir { $a }\n. Vite"),
        ("{n, select, other {a}}", "Voir {n, select, other {a}}", "{m, select, other {a}}"),
    ],
)
def test_a_draft_passes_only_if_it_parses_as_its_source(source, good, bad):
    assert keeps_syntax(*parsed_pair(source, good))
    assert not keeps_syntax(*parsed_pair(source, bad))


def test_a_translators_own_wording_needs_only_the_arguments():
    assert keeps_arguments(*parsed_pair("Open **the** %s", "Ouvrir %s"))
    assert not keeps_arguments(*parsed_pair("Open **the** %s", "Ouvrir **le**"))
    assert not keeps_arguments(*parsed_pair("{n, plural, other {#}}", "{n, plural, autre {#}}"))


def test_the_source_stands_with_a_warning_if_no_draft_passes(translate):
    found = translate("Open the folder %s", glossary=[("folder", "dossier %d")])
    assert (found.translation, found.warnings, found.confidence) == ("Open the folder %s", [UNTRANSLATABLE], 0)
