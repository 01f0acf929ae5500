"""Words that the memory lacks, with a real one."""

import pytest

from tmgraft import Engine
from tmgraft.adaptation.gaps.guesses import Guesser, common_words
from tmgraft.formats.segment import Segment
from tmgraft.text.prepare import Preparer

pytestmark = pytest.mark.xdist_group("gnome")


@pytest.fixture(scope="module")
def engine(gnome):
    return Engine.load(gnome)


def test_an_unknown_form_is_guessed_from_a_known_one_and_says_so(engine):
    assert not engine.models.checker.model.source.frequency("firewalls")
    (found,) = engine.translate(["Use firewalls"])
    (warning,) = found.warnings
    assert (warning.kind, found.text[warning.start : warning.stop], "guess" in warning.message) == (
        "unknown",
        "Firewall",
        True,
    )


def test_a_name_is_copied_though_it_could_be_guessed(engine):
    assert "Firewalls" in engine.translate(["Send the message to Firewalls now."])[0].text


def test_a_compound_is_said_again_in_its_parts_with_joints_and_endings_undone():
    counts = {"drucker": 5, "einstellung": 9, "ton": 30, "art": 2, "sicherheit": 4}
    guesser = Guesser({"en": {"": 0.9}}, lambda word: counts.get(word, 0))
    assert guesser.paraphrases("sicherheitseinstellungen") == [("sicherheit", "einstellung")]
    assert guesser.paraphrases("druckerton") == [("drucker", "ton")]
    assert guesser.paraphrases("druckerart") == []


@pytest.mark.parametrize(
    ("language", "text", "common"),
    [
        ("en", "Ask Shotwell or iPods", {"ask", "or"}),
        ("en", "Open the Folders", {"open", "the", "folders"}),
        ("de", "eine Datei lesen", {"eine", "datei", "lesen"}),
    ],
)
def test_a_capital_marks_a_name_unless_something_explains_it(language, text, common):
    assert common_words(Preparer(language).prepare(Segment(text)), language) == common
