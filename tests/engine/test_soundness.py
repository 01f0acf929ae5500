from itertools import product

import pytest
from sample_memory import ADJECTIVES, NOUNS, VERBS

from tmgraft import Engine
from tmgraft.text.types import Draft


@pytest.fixture(scope="module")
def engine(built):
    return Engine.load(built)


def test_every_content_word_is_rendered_and_no_other(engine):
    triples = list(product(VERBS, ADJECTIVES, NOUNS))
    found = engine.translate([f"{verb} the {adjective} {noun}" for verb, adjective, noun in triples])
    wrong = [
        one.text
        for (verb, adjective, noun), one in zip(triples, found, strict=True)
        if set(one.text.rstrip(".").split()) - {"le"} != {VERBS[verb], ADJECTIVES[adjective], NOUNS[noun]}
    ]
    assert wrong == []


@pytest.mark.parametrize("words", [[], [","]])
def test_a_draft_without_words_gives_way_to_the_source_and_says_so(engine, monkeypatch, words):
    draft = Draft(words, [], [None] * len(words))
    monkeypatch.setattr(engine.load_mode("direct"), "draft_words", lambda _: draft)
    (found,) = engine.translate(["Open it"], "direct")
    assert (found.text, [warning.kind for warning in found.warnings]) == ("Open it", ["untranslated"])


def test_an_unknown_word_is_marked_where_it_stands_and_lowers_confidence(engine):
    known, unknown = engine.translate(["Open the <b>hidden</b> filter", "Open the <b>hidden</b> gadget"])
    (warning,) = unknown.warnings
    assert (warning.kind, unknown.text[warning.start : warning.stop], known.warnings) == ("unknown", "gadget", [])
    assert unknown.confidence < known.confidence


def test_a_word_of_an_attribute_or_a_branch_is_checked_too(engine):
    found = engine.translate(['<a title="Open the gadget">Open</a>', "{n, plural, other {Open the gadget}}"])
    assert [[warning.kind for warning in one.warnings] for one in found] == [["unknown"], ["unknown"]]


def test_a_glossary_term_counts_only_as_whole_words(engine):
    assert engine.translate(["Open the table"], glossary=[("table", "table")])[0].text == "Ouvrir le table"
    (stored,) = engine.translate(["Open the table"], "tm", glossary=[("table", "table")])
    assert [warning.kind for warning in stored.warnings] == ["terminology"]


@pytest.mark.parametrize("sentences", [2, 40, 400])
def test_a_correction_applies_to_a_paragraph_of_any_length_and_is_not_questioned(rebuilt, sentences):
    engine, source = Engine.load(rebuilt), " ".join(["Open the hidden file now."] * sentences)
    engine.correct(source, "Voir le manuel.")
    (found,) = engine.translate([source])
    assert (found.text, found.warnings) == ("Voir le manuel.", [])


def test_a_draft_that_copies_unknown_words_has_low_confidence(built):
    copied, half = Engine.load(built).translate(["Bake fresh bread", "Open the sourdough bakery"])
    assert copied.translation == "Bake fresh bread" and copied.confidence < 0.05
    assert half.confidence < 0.5
