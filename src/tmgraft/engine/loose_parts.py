"""Read the memory and language model of an engine of format 1 or 2, packing them at every start."""

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from tmgraft.formats.arrays import load_arrays, load_json
from tmgraft.formats.segment import Segment
from tmgraft.memory.bit_slicing import fuzzy_arrays
from tmgraft.memory.fuzzy import character_type
from tmgraft.memory.search import Memory
from tmgraft.smt.language_model.binarise import ScoredLevel, binarise
from tmgraft.smt.language_model.model import EMPTY_STATE, LanguageModel


def is_loose(memory_folder: Path) -> bool:
    return (memory_folder / "units.npy").exists()


def load_language_model(folder: Path) -> LanguageModel:
    """Its nodes have a `context`, a `word`, a `probability` and a `backoff`, and single words come first."""
    header, nodes = load_json(folder / "model.json"), load_arrays(folder, ["nodes"])["nodes"]
    levels, slots, contexts = [], np.array([EMPTY_STATE]), nodes["context"].copy()
    for _ in range(header["order"]):
        places = np.full(len(nodes) + 1, -1, np.int32)
        places[slots] = np.arange(len(slots))
        slots = np.flatnonzero(places[contexts] >= 0)
        levels.append(ScoredLevel(places[contexts[slots]], *(nodes[name][slots] for name in ScoredLevel._fields[1:])))
    return binarise(header["vocabulary"], levels, is_exact=True)


def load_memory(folder: Path) -> Memory:
    alphabet, characters, offsets = load_arrays(folder, ["alphabet", "characters", "offsets"]).values()
    index = fuzzy_arrays(alphabet, characters.astype(character_type(alphabet)), np.diff(offsets))
    return Memory(folder, texts=(index, _JsonUnits(folder)))


class _JsonUnits:
    def __init__(self, folder: Path) -> None:
        self._bytes, self._first = load_arrays(folder, ["units", "first_byte"]).values()

    def __getitem__(self, row: int) -> Sequence[Segment]:
        return list(map(Segment.from_json, json.loads(self._bytes[self._first[row] : self._first[row + 1]].tobytes())))
