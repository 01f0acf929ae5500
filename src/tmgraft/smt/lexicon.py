"""Word translation probabilities in both directions, counted from a word alignment as Moses counts them."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, batches, offsets_of, ranked
from tmgraft.core.kernels.compiler import int64, kernel
from tmgraft.formats.arrays import load_arrays, load_vocabularies, save_arrays, save_vocabularies
from tmgraft.formats.models.corpus import Corpus
from tmgraft.smt.phrases.table import MISSING, child

BATCH = 100_000


class LexiconArrays(NamedTuple):
    """Source word `s` has the sorted `targets[first[s]:first[s + 1]]`, with P(target|source) and P(source|target).

    On each side, NULL is the word after the last of the vocabulary.
    """

    first: Array
    targets: Array
    forward: Array
    backward: Array
    nulls: Array


class Lexicon:
    def __init__(self, source_vocabulary: list[str], target_vocabulary: list[str], arrays: LexiconArrays) -> None:
        self.source_vocabulary, self.target_vocabulary, self.arrays = source_vocabulary, target_vocabulary, arrays

    @classmethod
    def from_pairs(
        cls, source_words: list[str], target_words: list[str], pairs: Array, forward: Array, backward: Array
    ) -> Lexicon:
        """`pairs` holds distinct (source id, target id) rows in sorted order."""
        first = offsets_of(np.bincount(pairs[:, 0], minlength=len(source_words) + 1)).astype(np.int32)
        nulls = np.array([len(source_words), len(target_words)], np.int32)
        return cls(
            source_words, target_words, LexiconArrays(first, pairs[:, 1].astype(np.int32), forward, backward, nulls)
        )

    @classmethod
    def count(cls, aligned: Corpus) -> Lexicon:
        pairs, counts = word_pair_counts(aligned)
        forward, backward = (counts / np.bincount(given, counts)[given] for given in pairs.T)
        return cls.from_pairs(aligned.source.vocabulary, aligned.target.vocabulary, pairs, forward, backward)

    @classmethod
    def load(cls, folder: Path) -> Lexicon:
        return cls(*load_vocabularies(folder), LexiconArrays(**load_arrays(folder, LexiconArrays._fields)))

    def save(self, folder: Path) -> None:
        save_arrays(folder, self.arrays._asdict())
        save_vocabularies(folder, self.source_vocabulary, self.target_vocabulary)

    @cached_property
    def _ids(self) -> list[dict[str, int]]:
        return [{word: n for n, word in enumerate(words)} for words in (self.source_vocabulary, self.target_vocabulary)]

    def ids(self, source: Sequence[str], target: Sequence[str]) -> tuple[Array, Array]:
        first, second = (
            np.array([ids.get(word, MISSING) for word in words], np.int32)
            for ids, words in zip(self._ids, (source, target), strict=True)
        )
        return first, second

    def matrices(self, source: Sequence[str], target: Sequence[str]) -> tuple[Array, Array]:
        return pair_matrices(self.arrays, *self.ids(source, target))


def word_pair_counts(aligned: Corpus) -> tuple[Array, Array]:
    """The sorted (source id, target id) rows of the words that are linked, or linked to NULL, and how often."""
    null_source, null_target = len(aligned.source.vocabulary), len(aligned.target.vocabulary)
    parts = [_pair_counts(aligned.sliced(rows), null_source, null_target) for rows in batches(len(aligned) or 1, BATCH)]
    keys, numbers = ranked(np.concatenate([own for own, _ in parts]))
    return np.column_stack(np.divmod(keys, null_target + 1)), np.bincount(
        numbers, np.concatenate([own for _, own in parts])
    )


def _pair_counts(aligned: Corpus, null_source: int, null_target: int) -> tuple[Array, Array]:
    source, target = aligned.source.words, aligned.target.words
    linked_sources, linked_targets = linked_positions(aligned)
    free_sources, free_targets = np.delete(source, linked_sources), np.delete(target, linked_targets)
    sources = np.concatenate([source[linked_sources], free_sources, np.full(len(free_targets), null_source)])
    targets = np.concatenate([target[linked_targets], np.full(len(free_sources), null_target), free_targets])
    return np.unique(sources.astype(np.int64) * (null_target + 1) + targets, return_counts=True)


def linked_positions(aligned: Corpus) -> tuple[Array, Array]:
    """Each link's source and target position in the whole corpus."""
    sentences = np.repeat(np.arange(len(aligned)), np.diff(aligned.links.offsets))
    links = aligned.links.links
    return aligned.source.offsets[sentences] + links[:, 0], aligned.target.offsets[sentences] + links[:, 1]


@kernel
def pair_matrices(lexicon: LexiconArrays, source: Array, target: Array) -> tuple[Array, Array]:
    """P(target j|source i) at [i, j], and P(source i|target j) at [j, i]. NULL is the last row and column."""
    forward, backward = np.zeros((len(source) + 1, len(target) + 1)), np.zeros((len(target) + 1, len(source) + 1))
    for i in range(len(source) + 1):
        word = int64(source[i] if i < len(source) else lexicon.nulls[0])
        for j in range(len(target) + 1 if word != MISSING else 0):
            entry = child(lexicon.targets, lexicon.first, word, target[j] if j < len(target) else lexicon.nulls[1])
            if entry != MISSING:
                forward[i, j], backward[j, i] = lexicon.forward[entry], lexicon.backward[entry]
    return forward, backward
