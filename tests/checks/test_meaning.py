"""The faults of meaning that a real memory leads to: each row of "Meaning" in ../shared/formats/job-faults.md."""

import re

import pytest
from lxml import html
from sample_memory import COPIED, FRENCH, MISALIGNED

from tmgraft import Engine
from tmgraft.checks.suspects import NO_TRANSLATION
from tmgraft.formats.segment import Segment

pytestmark = pytest.mark.xdist_group("gnome")
NEGATION = re.compile(r"\b(nicht|kein\w*|nie\w*|ohne)\b", re.IGNORECASE)


@pytest.fixture(scope="module")
def engine(gnome):
    return Engine.load(gnome)


@pytest.fixture(scope="module")
def german(engine):
    return lambda text, **options: engine.translate([text], **options)[0]


@pytest.fixture(scope="module")
def dev(shared):
    sides = (shared / "corpora" / "gnome-en-de" / f"dev.{code}" for code in ("en", "de"))
    return list(zip(*(side.read_text(encoding="utf-8").splitlines() for side in sides), strict=True))


def kinds(result):
    return [warning.kind for warning in result.warnings]


@pytest.mark.parametrize(("source", "right"), [("Details", "Details"), ("Results", "Ergebnisse")])
def test_a_word_gives_a_word(german, source, right):
    assert (german(source).text, german(source).warnings) == (right, [])


def test_a_word_whose_only_link_is_an_accident_is_not_translated_by_it(german):
    found = german("Success")
    assert found.text.startswith("Erfolg") or (found.text, kinds(found)) == ("Success", ["unknown"])


def test_no_word_of_a_near_pair_stays_when_its_source_has_changed(german):
    found = german("Could not open the folder.")
    assert ("Ordner" in found.text, "Verknüpfung" in found.text, found.warnings) == (True, False, [])


def test_the_opposite_is_not_given(german):
    assert german("Minimize").text == "Minimieren"
    assert re.search(r"(?i)(nicht ge|unge)(speichert|sichert)e", german("Unsaved files").text)


def test_a_negation_stays_or_is_warned_of(engine, dev):
    negated = [source for source, target in dev if re.search(r"\bnot\b|n't", source) and NEGATION.search(target)]
    found = engine.translate(negated)
    lost = [one for one in found if not NEGATION.search(one.text) and "ungültig" not in one.text]
    assert len(negated) > 20
    assert [one.text for one in lost if "negation" not in kinds(one)] == []
    assert len(lost) <= 1


@pytest.mark.parametrize("mode", ["direct", "hybrid"])
def test_no_sign_of_another_sentence_comes_along(german, mode):
    assert german("Database", mode=mode).text == "Datenbank"


def test_a_translation_without_tags_beats_a_copy_with_them(german):
    assert german("Delete").text == "Löschen"


def test_a_real_translation_beats_a_newer_copy(german):
    assert german(COPIED).text == "Verknüpfung konnte nicht geöffnet werden."


@pytest.mark.parametrize(
    ("source", "word", "wrong"), [(FRENCH, "Ordner", "dossier"), (MISALIGNED, "Kontakt", "Drucker")]
)
def test_a_pair_that_is_no_translation_is_passed_over_and_not_trained_on_but_stays(engine, german, source, word, wrong):
    found = german(source)
    assert (word in found.text, wrong in found.text, "suspect" in kinds(found)) == (True, False, True)
    assert wrong in found.match["target"]
    assert (
        engine.models.checker.suspects.level_of(engine.memory.matches(Segment(source), 1, 100, frozenset())[0].id)
        == NO_TRANSLATION
    )
    assert "courriels" not in engine.models.phrases.target_vocabulary
    assert wrong not in german(source.replace(".", " now.")).text


def test_the_report_lists_the_suspects(gnome):
    rows = html.parse(gnome / "results" / "suspects.html").xpath("//tr[td]")
    listed = {row[0].text_content(): row[2].xpath(".//b/text()") for row in rows}
    assert [listed[source][0] for source in (COPIED, FRENCH, MISALIGNED)] == ["untranslated", "language", "mismatch"]
    assert FRENCH in html.parse(gnome / "results" / "report.html").getroot().text_content()


def test_a_pair_of_the_memory_does_not_vouch_for_itself(engine):
    checker, pair = engine.models.checker, (MISALIGNED, engine.translate([MISALIGNED], "tm")[0].text)
    sides = engine.models.restorer.source, engine.models.restorer.target
    words = [tuple(side.prepare(Segment(text)).words for side, text in zip(sides, pair, strict=True))]
    counted = checker.model.is_counted(words)
    assert counted.tolist() == [True]
    honest, vouched = (
        checker.model.scores(checker.model.encode(words), flags).pairs["unrelated"][0] for flags in (counted, ~counted)
    )
    assert honest > vouched + 1
    assert kinds(engine.check([pair])[0]) == ["mismatch"]


SOURCE = "Do not delete the 3 selected messages from the folder if you want to print them later."
SOUND = "Löschen Sie die 3 gewählten Nachrichten nicht aus dem Ordner, wenn Sie sie später drucken wollen."


@pytest.mark.parametrize(
    ("source", "target", "expected", "marked"),
    [
        (SOURCE, SOUND, [], None),
        (SOURCE, SOUND.replace(" nicht", ""), ["negation"], None),
        (SOURCE, SOUND.replace("3", "8"), ["number"], "8"),
        (SOURCE, SOUND.partition(",")[0] + ".", ["omitted"], None),
        (SOURCE, SOURCE, ["untranslated"], None),
        ("Delete the selected folder", "Den gewählten Drucker löschen", ["omitted", "added"], "Drucker"),
        ("Unsaved files", "Gespeicherte Dateien", ["negation"], None),
        ("Delete the folder", "Den Ordner nicht löschen", ["negation"], "nicht"),
        ("Delete <b>%s</b>", "<b>%d</b> löschen", ["syntax"], None),
        ("Delete <b>%s</b>", "%s löschen", ["syntax"], None),
        (
            "Delete the folder",
            "Den Ordner löschen, und danach alle Nachrichten an den Drucker im Netzwerk senden",
            ["added"],
            None,
        ),
    ],
)
def test_check_names_the_kind_of_fault_and_its_place(engine, source, target, expected, marked):
    (checked,) = engine.check([(source, target)])
    assert kinds(checked) == expected
    assert not marked or checked.text[checked.warnings[-1].start : checked.warnings[-1].stop] == marked


def test_few_sound_translations_get_a_warning_and_nearly_all_misaligned_ones_do(engine, dev):
    pairs = [pair for pair in dev if len(pair[0].split()) > 4]
    shifted = [(source, target) for (source, _), (_, target) in zip(pairs, pairs[50:], strict=False)]
    sound, misaligned = (sum(bool(one.warnings) for one in engine.check(own)) / len(own) for own in (pairs, shifted))
    assert (sound <= 0.05, misaligned >= 0.95) == (True, True), (sound, misaligned)


def test_a_match_of_other_words_is_given_with_what_it_lacks_and_adds(german):
    found = german("Could not open the printer.", mode="tm")
    assert "omitted" in kinds(found)
    assert any("printer" in warning.message for warning in found.warnings)
