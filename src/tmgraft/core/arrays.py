"""The array type, and ragged arrays: rows laid end to end, with the offset of each."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
ROWS_AT_ONCE = 100_000


def offsets_of(lengths: Sequence[int] | Array) -> Array:
    """Where each of several rows starts when they are laid end to end, and where the last one stops."""
    offsets = np.zeros(len(lengths) + 1, np.int64)
    offsets[1:] = lengths
    return np.add.accumulate(offsets, out=offsets)


def numbered(words: Sequence[str], ids: Mapping[str, int], unknown: int) -> Array:
    """Each word's id, for a whole vocabulary at once."""
    return np.fromiter(map(ids.get, words, repeat(unknown)), np.int32, len(words))


def take_rows(values: Array, offsets: Array, rows: Array) -> tuple[Array, Array]:
    """The values and offsets of the chosen rows of a ragged array."""
    rows = np.asarray(rows, np.int64)
    lengths = offsets[rows + 1] - offsets[rows]
    taken = offsets_of(lengths)
    found = np.empty((taken[-1], *values.shape[1:]), values.dtype)
    for part in batches(len(rows), ROWS_AT_ONCE):
        start, stop = taken[part.start], taken[part.stop]
        places = np.repeat(offsets[rows[part]] - taken[part], lengths[part]) + np.arange(start, stop)
        found[start:stop] = values.take(places, axis=0)
    return found, taken


def slice_rows(values: Array, offsets: Array, rows: slice) -> tuple[Array, Array]:
    """The same for adjacent rows, without a copy of the values."""
    own = offsets[rows.start : rows.stop + 1]
    return values[own[0] : own[-1]], own - own[0]


def ranked(values: Array) -> tuple[Array, Array]:
    """Of 64-bit integers: the distinct ones, sorted, and each one's place among them. It is leaner than `np.unique`."""
    order = _nearly_sorting(values)
    values, is_new = values[order], np.ones(len(values), np.bool_)
    if (values[1:] < values[:-1]).any():
        rest = values.argsort(kind="stable")  # which is quick on what is nearly sorted
        order, values = order[rest], values[rest]
    np.not_equal(values[1:], values[:-1], out=is_new[1:])
    places = np.empty(len(values), np.int32)
    places[order] = np.cumsum(is_new, dtype=np.int32) - 1
    return values[is_new], places


def _nearly_sorting(values: Array) -> Array:
    """Sorting is far quicker than `argsort`, so each row's number is put in the place of its value's lowest bits."""
    lowest, highest, bits = int(values.min(initial=0)), int(values.max(initial=0)), len(values).bit_length()
    keys = values.view(np.uint64) - np.uint64(lowest % (1 << 64))
    keys >>= max((highest - lowest).bit_length() + bits - 64, 0)
    keys <<= bits
    keys |= np.arange(len(keys), dtype=np.uint32)
    keys.sort()
    keys &= (1 << bits) - 1
    return keys.astype(np.int32)


def distinct(values: Array) -> Array:
    """Sorted. For millions of integers this is far quicker than the hashing of `np.unique`."""
    values = np.sort(values)
    return values[np.append(True, values[1:] != values[:-1])[: len(values)]]


def batches(size: int, batch: int) -> Iterator[slice]:
    return (slice(start, min(start + batch, size)) for start in range(0, size, batch))
