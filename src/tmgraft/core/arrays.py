"""The array type, and ragged arrays: rows laid end to end, with the offset of each."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def offsets_of(lengths: Sequence[int] | Array) -> Array:
    """Where each of several rows starts when they are laid end to end, and where the last one stops."""
    offsets = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(np.asarray(lengths, np.int64), out=offsets[1:])
    return offsets


def take_rows(values: Array, offsets: Array, rows: Array) -> tuple[Array, Array]:
    """The values and offsets of the chosen rows of a ragged array."""
    rows = np.asarray(rows, np.int64)
    lengths = offsets[rows + 1] - offsets[rows]
    taken = offsets_of(lengths)
    return values[np.repeat(offsets[rows] - taken[:-1], lengths) + np.arange(taken[-1])], taken
