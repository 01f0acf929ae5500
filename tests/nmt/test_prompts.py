"""What the model is given, and how its answer is read."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tmgraft.drafting.faults import loops
from tmgraft.formats.segment import Segment
from tmgraft.memory.stored import Stored
from tmgraft.nmt.prompts import Prompt
from tmgraft.text.markers import Markers
from tmgraft.text.prepare import Preparer
from tmgraft.text.wrapping import wrapped_like

PREPARER = Preparer("en")


def prompt_of(text, terms=(), is_plain=False):
    return Prompt(Markers(PREPARER.prepare(Segment(text))), str.isascii, dict(terms), is_plain)


@pytest.mark.parametrize(
    ("source", "given"),
    [
        ("Open <b>%s</b> now", "Open [1]X2[/1] now"),
        ("<b>🎉 Save as…</b>", "Save as"),
        ("Ask Łukasz → now", "Ask X1 X2 now"),
        ("See X11 and [2]", "See X1 and X2"),
        ("A long\n  line", "A long line"),
    ],
)
def test_the_model_gets_only_what_it_can_spell_and_copy(source, given):
    prompt = prompt_of(source)
    assert prompt.text == given
    assert prompt.markers.restore(prompt.read(given)).segment.native() == source


@given(
    st.lists(st.sampled_from(["word", " ", "X", "1", "[", "]", "/", "%s", "{a}", "<b>b</b>", "é", "…", "日", "<2/>"]))
)
def test_a_model_that_copies_its_input_loses_no_character(parts):
    source = " ".join("".join(["Go ", *parts]).split())
    prompt = prompt_of(source)
    assert prompt.text.isascii()
    assert prompt.markers.restore(prompt.read(prompt.text)).segment.native() == source


@pytest.mark.parametrize("answer", ["X1 in", "X1 in X1 X2", "X1 X2 X3"])
def test_an_answer_must_have_each_stand_in_once(answer):
    assert prompt_of("{a} to {b}").read(answer) is None


def test_spaces_that_the_model_puts_into_stand_ins_and_tags_are_taken_out():
    assert prompt_of("Open <b>{a}</b> now").read("Jetzt [ 1] X 2 [/1] öffnen.") == "Jetzt <1><2/></1> öffnen"


def test_a_term_is_given_as_its_translation_and_then_as_a_stand_in():
    assert prompt_of("Open the <b>folder</b>", {"folder": "Mappe"}).text == "Open the [1]Mappe[/1]"
    plain = prompt_of("Open the <b>folder</b>", {"folder": "Mappe"}, is_plain=True)
    assert (plain.text, plain.read("X1 öffnen")) == ("Open the X1", "Mappe öffnen")


def test_a_match_shows_which_words_no_longer_hold():
    sides = (PREPARER.prepare(Segment(text)) for text in ("Close the file %s", "Die Datei %s schließen"))
    match = Stored(1, *sides, [[0, 3], [1, 0], [2, 1], [3, 2]], np.zeros(0))
    prompt = prompt_of("Open the file %s")
    assert prompt.of_match(match, prompt.markers.source.words) == "Die Datei X1 * schließen *"


def test_a_translation_is_wrapped_over_as_many_lines_as_its_source():
    assert wrapped_like("one two\nthree four\n\tfive six", "aa bb cc dd ee ff") == "aa bb\ncc dd\n\tee ff"
    assert wrapped_like("one two\nthree", "一二三四") == "一二\n三四"


def test_a_loop_is_a_repeat_that_the_source_lacks():
    assert loops(["open", "the", "file"], ("die datei " * 4).split())
    assert loops(["open", "it"], ["sehr", "sehr", "sehr", "gut"])
    assert not loops(("the file " * 4).split(), ("die datei " * 4).split())


def test_the_number_of_a_plural_form_is_shown_as_a_number_of_that_form():
    prompt = prompt_of("Moved %d files to {folder}")
    prompt.count_as("<1/>", 2)
    assert prompt.text == "Moved 2 files to X2"
    assert prompt.read("2 pliki do X2") == "<1/> pliki do <2/>" and prompt.read("Dwa pliki do X2") is None
