"""Match the n-grams of many translations with those of their references at once, in NumPy."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, ranked

# Each text is a list of words or of their ids, or a string of characters.
Texts = Sequence[Sequence[Hashable]]


class Tokens(NamedTuple):
    """Texts laid end to end. For each token: its id, the text that it is in, and how many follow it there."""

    ids: Array
    text: Array
    following: Array

    @classmethod
    def of(cls, texts: Texts) -> Tokens:
        lengths, vocabulary = lengths_of(texts), defaultdict[Hashable, int](count().__next__)
        ids = np.fromiter(map(vocabulary.__getitem__, chain.from_iterable(texts)), np.int64)
        text = np.repeat(np.arange(len(texts)), lengths)
        return cls(ids, text, np.cumsum(lengths)[text] - np.arange(len(ids)) - 1)

    def extend(self, starts: Array, prefixes: Array, order: int) -> tuple[Array, Array]:
        """Given ids for the shorter n-grams at `starts`: where n-grams of this order start, and ids for them."""
        fits = self.following[starts] >= order - 1
        starts = starts[fits]
        keys = prefixes[fits] * len(self.ids) + self.ids[starts + order - 1]
        return starts, ranked(keys)[1].astype(np.int64)


class Matches(NamedTuple):
    """Matched n-grams of the references: their segment, their start in all references laid end to end, and their share
    of a match, which is under 1 where the translation has the n-gram fewer times than the reference.
    """

    segment: Array
    start: Array
    share: Array


def match_ngrams(texts: Texts, references: Texts, highest_order: int) -> Iterator[Matches]:
    """The matches of each order in turn."""
    tokens = Tokens.of([*references, *texts])
    starts, ngrams = np.arange(len(tokens.ids)), tokens.text % max(len(references), 1)
    for order in range(1, highest_order + 1):
        starts, ngrams = tokens.extend(starts, ngrams, order)
        in_reference = tokens.text[starts] < len(references)
        wanted, given = (np.bincount(ngrams[side], minlength=len(ngrams)) for side in (in_reference, ~in_reference))
        shared = np.minimum(wanted, given)[ngrams]
        found = in_reference & (shared > 0)
        yield Matches(tokens.text[starts[found]], starts[found], shared[found] / wanted[ngrams[found]])
        starts, ngrams = starts[shared > 0], ngrams[shared > 0]


def count_matches(texts: Texts, references: Texts, highest_order: int) -> Array:
    """Clipped matches, with a row for each segment and a column for each order."""
    orders = match_ngrams(texts, references, highest_order)
    return np.column_stack([np.bincount(found.segment, found.share, len(texts)) for found in orders]).round()


def count_ngrams(texts: Texts, highest_order: int) -> Array:
    return np.maximum(lengths_of(texts)[:, None] - np.arange(highest_order), 0)


def lengths_of(texts: Texts) -> Array:
    return np.fromiter(map(len, texts), np.int64)
