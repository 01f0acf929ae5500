"""Number the n-grams of a text, one length at a time. Language models and phrase tables both start here."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, ranked


class NgramLevel(NamedTuple):
    """The distinct n-grams of one length, sorted by (`prefix`, `word`).

    `prefix` is an n-gram's number without its last word in the level below, and 0 for single words. `at` gives, for
    each position of the text, the number of the n-gram that starts there, or -1 where the sentence ends too soon.
    """

    prefix: Array
    word: Array
    at: Array


def ngram_levels(words: Array, offsets: Array, longest: int, starts: Array | None = None) -> Iterator[NgramLevel]:
    """The levels for lengths 1 to `longest` of the sentences `words[offsets[n]:offsets[n + 1]]`.

    With `starts`, only the n-grams at these positions count, and `at` has a number for each of those.
    """
    base, size = int(words.max(initial=0)) + 1, len(words if starts is None else starts)
    is_first = np.zeros(len(words) + 1, np.bool_)
    is_first[offsets] = True
    rows, at = np.arange(size, dtype=np.int32), np.zeros(size, np.int32)
    for length in range(longest):
        lasts = (rows if starts is None else starts[rows]) + length
        if length:
            rows, lasts = rows[~is_first[lasts]], lasts[~is_first[lasts]]
        keys = at[rows] * np.int64(base)
        keys += words[lasts]
        keys, numbers = ranked(keys)
        at = np.full(size, -1, np.int32)
        at[rows] = numbers
        yield NgramLevel((keys // base).astype(np.int32), (keys % base).astype(np.int32), at)
