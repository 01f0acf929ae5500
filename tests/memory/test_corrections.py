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


def test_a_write_that_was_cut_short_harms_no_other(tmp_path):
    file = CorrectionFile(tmp_path / "file", "en", "fr")
    file.save(correction("one\ntwo", "un"))
    file.path.write_bytes(file.path.read_bytes() + b'{"source": "tw')
    assert len(file.news()) == 1
    file.save(correction("three", "trois"))
    assert [addition.unit.source.text for addition in CorrectionFile(file.path, "en", "fr").news()] == [
        "one\ntwo",
        "three",
    ]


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
