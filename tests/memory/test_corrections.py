from collections import Counter

import pytest

from tmgraft.core.errors import InputError
from tmgraft.formats.segment import Segment, Unit
from tmgraft.memory.corrections import CorrectionFile, correction, with_corrections
from tmgraft.memory.index import build_index
from tmgraft.memory.live import LiveMemory
from tmgraft.memory.search import Memory

UNITS = [Unit(Segment("Open the door"), Segment("Ouvrir la porte")), Unit(Segment("Close"), Segment("Fermer"))]


def test_a_correction_saved_by_another_process_replaces_the_stored_translation(tmp_path):
    build_index(enumerate(UNITS), tmp_path)
    memory = LiveMemory(Memory.load(tmp_path), CorrectionFile(tmp_path / "file", "en", "fr"))
    assert memory.matches(Segment("Open the door"), 1, 50, frozenset())[0].id == 0
    CorrectionFile(tmp_path / "file", "en", "de").save(correction("Open the door", "Tür öffnen"))
    CorrectionFile(tmp_path / "file", "en", "fr").save(correction("Open the door", "Ouvrez la porte"))
    (near,) = memory.matches(Segment("Open the doors"), 1, 50, frozenset())
    assert (near.target.text, round(near.score)) == ("Ouvrez la porte", 93)
    assert (memory.get(0), memory.get(1).target.text) == (None, "Fermer")


def test_a_faulty_last_line_is_kept_and_reported_and_harms_no_other(tmp_path, caplog):
    file = CorrectionFile(tmp_path / "file", "en", "fr")
    file.save(correction("one\ntwo", "un"))
    file.path.write_bytes(file.path.read_bytes() + b'{"source": "tw')
    file.save(correction("three", "trois"))
    assert [addition.unit.source.text for addition in file.changes().added] == ["one\ntwo", "three"]
    assert (file.path.read_text().splitlines()[1], "line 2" in caplog.text) == ('{"source": "tw', True)


def test_faults_are_named(tmp_path):
    (tmp_path / "file").write_text("\nnonsense\n")
    with pytest.raises(InputError, match="line 2"):
        CorrectionFile(tmp_path / "file", "en", "fr").news()
    with pytest.raises(InputError, match="needs text"):
        correction("Open", " ")


def test_the_next_build_sees_the_latest_correction_in_place_of_the_unit():
    counts = Counter()
    units = with_corrections(UNITS, [correction("Close", "Clore"), correction("Close", "Fermez")], counts)
    assert [unit.target.text for unit in units] == ["Ouvrir la porte", "Fermez"]
    assert counts == {"units replaced by a correction": 1, "corrections added": 1}


@pytest.fixture
def live(tmp_path):
    build_index(enumerate(UNITS), tmp_path)
    memory = LiveMemory(Memory.load(tmp_path), CorrectionFile(tmp_path / "file", "en", "fr"))
    for pair in (("Close", "Clore"), ("Close", "Fermez"), ("Quit", "Quitter")):
        memory.journal.save(correction(*pair))
    assert targets(memory) == ["Quitter", "Fermez"]
    return memory


def targets(memory):
    return [one.unit.target.text for one in memory.corrections()]


@pytest.mark.parametrize(
    ("change", "left"),
    [
        (lambda text: text.splitlines(keepends=True)[0], ["Clore"]),
        (lambda text: text.replace("Fermez", "Fermer"), ["Quitter", "Fermer"]),
        (lambda text: "\ufeff" + text.replace("\n", "\r\n").strip(), ["Quitter", "Fermez"]),
        (lambda text: "nonsense\n[1]\n" + text + '{"source": "Go", "target": "Aller"}', ["Aller", "Quitter", "Fermez"]),
        (lambda text: "", []),
    ],
)
def test_the_file_may_be_edited_while_it_is_in_use(live, change, left):
    path = live.journal.path
    path.write_text(change(path.read_text()), newline="")
    assert targets(live) == left
    live.journal.save(correction("New", "Neuf"))
    assert targets(live) == ["Neuf", *left]
    path.unlink()
    assert targets(live) == []


def test_a_withdrawal_takes_the_earlier_corrections_too_and_leaves_other_lines(live):
    CorrectionFile(live.journal.path, "en", "de").save(correction("Close", "Fermez"))
    assert live.withdraw(live.corrections()[1].id)
    assert (targets(live), live.withdraw(5)) == (["Quitter"], False)
    assert live.matches(Segment("Close"), 1, 50, frozenset())[0].target.text == "Fermer"
    assert len(CorrectionFile(live.journal.path, "en", "de").news()) == 1
