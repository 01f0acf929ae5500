"""Number the n-grams of a text, one length at a time. Language models and phrase tables both start here."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array


class NgramLevel(NamedTuple):
    """The distinct n-grams of one length, sorted by (`prefix`, `word`).

    `prefix` is an n-gram's number without its last word in the level below, and 0 for single words. `at` gives, for
    each position of the text, the number of the n-gram that starts there, or -1 where the sentence ends too soon.
    """

    prefix: Array
    word: Array
    at: Array


def ngram_levels(words: Array, offsets: Array, longest: int) -> Iterator[NgramLevel]:
    """The levels for lengths 1 to `longest` of the sentences `words[offsets[n]:offsets[n + 1]]`."""
    base = int(words.max(initial=0)) + 1
    words_left = np.repeat(offsets[1:], np.diff(offsets)) - np.arange(len(words))
    at = np.zeros(len(words), np.int32)
    for length in range(1, longest + 1):
        starts = np.flatnonzero(words_left >= length)
        keys, numbers = np.unique(at[starts].astype(np.int64) * base + words[starts + length - 1], return_inverse=True)
        at = np.full(len(words), -1, np.int32)
        at[starts] = numbers
        yield NgramLevel((keys // base).astype(np.int32), (keys % base).astype(np.int32), at)
