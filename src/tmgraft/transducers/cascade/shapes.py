"""An index of stored segments by what is left of their source without its values."""

from collections.abc import Iterable, Sequence
from hashlib import blake2b
from itertools import groupby
from pathlib import Path

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.arrays import load_arrays, save_arrays
from tmgraft.transducers.cascade.cascade import Cascade
from tmgraft.transducers.cascade.values import value_edges

MOST_CANDIDATES = 20


class ShapeIndex:
    """Finds the segment "Due 9 June" for the input "Due 3 May", which is too poor a fuzzy match to be consulted."""

    def __init__(self, cascade: Cascade, shapes: Array, ids: Array) -> None:
        self._cascade, self._shapes, self._ids = cascade.before_word_classes(), shapes, ids

    @classmethod
    def build(cls, cascade: Cascade, sources: Iterable[tuple[int, Sequence[str]]]) -> ShapeIndex:
        """`sources` are segment ids with their model words."""
        values = cascade.before_word_classes()
        rows = sorted((shape, number) for number, words in sources if (shape := _shape(values, words)) is not None)
        return cls(cascade, *np.array(rows, np.uint64).reshape(-1, 2).T)

    @classmethod
    def load(cls, folder: Path, cascade: Cascade) -> ShapeIndex:
        return cls(cascade, **load_arrays(folder, ["shapes", "ids"]))

    def save(self, folder: Path) -> None:
        """The cascade goes with it, without the word classes, which take long to load and hold no values."""
        self._cascade.save(folder / "cascade.json")
        save_arrays(folder, {"shapes": self._shapes, "ids": self._ids})

    def find(self, words: Sequence[str]) -> list[int]:
        """The ids of some segments that have values at the same places, and the same words between them."""
        shape = _shape(self._cascade, words)
        if shape is None:
            return []
        first = np.searchsorted(self._shapes, np.uint64(shape))
        rows = slice(first, first + MOST_CANDIDATES)
        return self._ids[rows][self._shapes[rows] == np.uint64(shape)].tolist()


def _shape(cascade: Cascade, words: Sequence[str]) -> int | None:
    covered = {position for edge in value_edges(cascade, words) for position in range(edge.start, edge.stop)}
    if not covered:
        return None
    runs = groupby(range(len(words)), covered.__contains__)
    text = "\t".join("" if is_value else " ".join(words[position] for position in run) for is_value, run in runs)
    return int.from_bytes(blake2b(text.encode(errors="surrogatepass"), digest_size=8).digest())
