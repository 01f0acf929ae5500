import pytest

from tmgraft.formats.segment import Segment
from tmgraft.text.markers import Markers
from tmgraft.text.prepare import Preparer


def prepared(text):
    return Preparer("en").prepare(Segment(text))


def test_tags_and_placeholders_survive_reordering():
    markers = Markers(prepared(" Copy <b>{file}</b> to <i>{folder}</i><br/> "))
    assert markers.text == "Copy <1><2/></1> to <3><4/></3><5/>"
    restored = markers.restore("Nach <3><4/></3><5/> <1><2/></1> kopieren")
    assert restored.segment.native() == " Nach <i>{folder}</i><br/> <b>{file}</b> kopieren "


@pytest.mark.parametrize(
    "draft", ["<1>a</1>", "<1>a</1> <2/> <2/>", "<1>a</1> <2/> <3/>", "</1>a<1> <2/>", "<1>a <2/>", "<1/>a <2/>"]
)
def test_a_draft_that_loses_repeats_invents_or_turns_a_marker_is_refused(draft):
    markers = Markers(prepared("<b>Open</b> {file}"))
    assert markers.restore("<2/> <1>a</1>") and not markers.restore(draft)


def test_arguments_without_numbers_keep_their_order():
    markers = Markers(prepared("%d of %s"))
    assert (markers.restore("<1/> von <2/>").text, markers.restore("<2/>: <1/>")) == ("%d von %s", None)


def test_a_persons_translation_gets_the_sources_numbers():
    markers = Markers(prepared("Copy <b>{file}</b> to <i>{folder}</i>"))
    assert markers.mark(prepared("Nach <i>{folder}</i> <u>kopieren</u>: <b>{file}</b>")) == (
        "Nach <3><4/></3> kopieren: <1><2/></1>"
    )
