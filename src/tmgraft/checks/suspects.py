"""The pairs of a memory that the build's check found fault with."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.arrays import load_arrays, save_arrays
from tmgraft.memory.search import row_of

# A doubtful pair loses to a sound one. One that is no translation at all is not trained on, nor grafted.
SOUND, DOUBTFUL, NO_TRANSLATION = range(3)


class Suspects(NamedTuple):
    """Sorted segment ids, and the level of each. There are none unless suspects `are_demoted`."""

    ids: Array
    levels: Array
    are_demoted: bool = True

    @classmethod
    def of(cls, levels: dict[int, int]) -> Suspects:
        return cls(np.array(sorted(levels), np.uint64), np.array([levels[n] for n in sorted(levels)], np.int8))

    @classmethod
    def load(cls, checks: Path, are_demoted: bool = True) -> Suspects:
        return cls(**load_arrays(checks / "suspects", ["ids", "levels"]), are_demoted=are_demoted)

    def save(self, checks: Path) -> None:
        save_arrays(checks / "suspects", {"ids": self.ids, "levels": self.levels})

    def levels_of(self, ids: Array) -> Array:
        if not len(self.ids):
            return np.zeros(len(ids), np.int8)
        rows = np.minimum(self.ids.searchsorted(ids), len(self.ids) - 1)
        return np.asarray(self.levels[rows] * (self.ids[rows] == ids))

    def level_of(self, segment_id: int) -> int:
        row = row_of(self.ids, segment_id)
        return SOUND if row is None else self.levels.item(row)
