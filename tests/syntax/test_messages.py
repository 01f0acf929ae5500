"""ICU and Fluent messages: branches, quoting, and the plural categories of the target language."""

import re

import pytest
from syntax import oracles

from tmgraft.formats.segment import Segment, Tag
from tmgraft.text.segments import is_well_nested

FILES = "{3, plural, one {Open # file} other {Print # files}}"


@pytest.fixture
def into(engine, french, monkeypatch):
    """The words stay French, but the message is built for another language."""

    def translation_of(language, text):
        monkeypatch.setitem(engine.models.settings, "target", language)
        return french(text)

    return translation_of


def selectors(message):
    return re.findall(r"(=?\w+) \{", message)


@pytest.mark.parametrize("language", ["ru", "ja", "pl", "ar", "de", "sr-Latn", "cy"])
def test_a_plural_has_the_categories_that_icu_picks_in_the_target_language(into, language):
    translation = into(language, FILES)
    assert set(selectors(translation)) == oracles.icu_categories(language)
    assert oracles.icu_format(translation, language, number=5).startswith("Imprimer")


@pytest.mark.parametrize("language", ["ru", "ja", "fr", "cy"])
def test_an_ordinal_has_the_target_languages_ordinal_categories(into, language):
    translation = into(language, "{3, selectordinal, one {file #} two {file #} few {file #} other {file #}}")
    assert set(selectors(translation)) == oracles.icu_categories(language, "selectordinal")


def test_a_singular_without_its_number_is_not_used_for_21(into):
    translation = into("ru", "{3, plural, one {Open the file} other {Print # files}}")
    printed = [oracles.icu_format(translation, "ru", number=number) for number in (1, 21)]
    assert printed == ["Ouvrir le fichier", "Imprimer 21 fichiers"]


def test_exact_selectors_and_the_offset_stay(into):
    translation = into("ja", "{3, plural, offset:1 =0 {Open the file} =7 {Save the file} one {# file} other {# files}}")
    assert translation.startswith("{3, plural, offset:1 =0") and selectors(translation) == ["=0", "=7", "other"]


def test_a_language_without_known_rules_keeps_the_sources_categories(into):
    assert selectors(into("qaa", FILES)) == ["one", "other"]


def test_each_nested_plural_gets_the_categories(into):
    translation = into("pl", f"{{2, select, a {{{FILES}}} other {{Save {{0}}. {FILES}}}}}")
    assert selectors(translation).count("few") == selectors(translation).count("many") == 2
    assert oracles.icu_format(translation, "pl", "X", selector="b", number=1).startswith("Enregistrer X. Ouvrir 1 ")


def test_quoted_signs_stay_quoted(french):
    translation = french("{3, plural, other {Open '#' and '{table}' in # folders}}")
    printed = oracles.icu_format(translation, "fr", number=4)
    assert [printed.count(part) for part in ("#", "{table}", "4", "'")] == [1, 1, 1, 0]


def test_an_apostrophe_of_the_translation_does_not_quote_an_argument(french):
    translation = french("{2, select, other {Open icon{0}}}", glossary=[("icon", "l'")])
    assert re.search("l' ?X", oracles.icu_format(translation, "fr", "X"))


def test_a_files_own_tags_stay_in_their_branches(into, engine):
    text = "{3, plural, one {Open the file} other {Print the table}}"
    tags = []
    for pair, word in enumerate(("file", "table"), start=1):
        start = text.index(word)
        tags += [Tag(start, "open", "<g>", pair, word), Tag(start + len(word), "close", "</g>", pair, word)]
    into("pl", "")
    (found,) = engine.translate([Segment(text, tuple(tags))])
    tables = " ".join(f"{name} {{Imprimer le <g>tableau</g>}}" for name in ("few", "many", "other"))
    assert found.translation == f"{{3, plural, one {{Ouvrir le <g>fichier</g>}} {tables}}}"
    assert is_well_nested(found.segment.tags) and len({tag.pair for tag in found.segment.tags}) == 4


def test_the_spans_of_a_branch_index_the_whole_text(translate):
    found = translate("<b>{2, select, a {Open the file} other {Print the <i>table</i>}}</b>")
    stored = [found.text[span.start : span.stop] for span in found.spans if span.origin == "tm"]
    assert "Ouvrir le fichier" in stored and "Imprimer le tableau" in stored


def test_a_fault_in_a_branch_is_reported_once(translate):
    (warning,) = translate("{3, plural, one {Open %(file} other {Open %(file}}").warnings
    assert "%(file" in warning.message


@pytest.mark.parametrize("language", ["ru", "ja", "pl", "ar"])
def test_a_fluent_plural_has_the_target_languages_categories_and_one_default(into, language):
    translation = into(language, "{ $n ->\n    [one] Open { $n } file\n   *[other] Print { $n } files\n}")
    names, (keys,) = oracles.fluent_parts(translation)
    assert names == {"n"} and set(keys) == oracles.icu_categories(language) - {"other"} | {"*other"}


def test_the_keys_of_another_fluent_selection_stay(into):
    text = "{ PLATFORM() ->\n   *[file] Open the file\n    [other] Print the file\n}"
    assert oracles.fluent_parts(into("ru", text)) == oracles.fluent_parts(text)


@pytest.mark.parametrize(("opening", "closing"), [("Open", "Print"), ("Open", "other"), ("{3", "Print")])
def test_a_pair_of_tags_that_leaves_its_branch_keeps_the_message_as_it_is(engine, opening, closing):
    tags = Tag(FILES.index(opening), "open", "<g>", 1), Tag(FILES.index(closing) + 5, "close", "</g>", 1)
    (found,) = engine.translate([Segment(FILES, tags)])
    (warning,) = found.warnings
    assert found.segment == Segment(FILES, tags) and "not within one of its branches" in warning.message
