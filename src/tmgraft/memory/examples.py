"""The memory's pairs in model words, with their word links, tree links and an index from words to pairs."""

import math
from collections.abc import Iterable
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from tmgraft.core.arrays import Array, distinct, offsets_of
from tmgraft.formats.arrays import load_vocabularies, save_vocabularies
from tmgraft.formats.compact import load_compact, narrowed, save_compact
from tmgraft.formats.models.corpus import Corpus, Links, Sentences
from tmgraft.memory.search import row_of

UNKNOWN = -1


class ExampleArrays(NamedTuple):
    """Each `first_*` array gives the rows of the ragged array before it.

    `rarity` is each source word's inverse document frequency, and `weight` its sum over a pair's distinct source words.
    """

    source: Array
    first_source: Array
    target: Array
    first_target: Array
    links: Array
    first_link: Array
    postings: Array
    first_posting: Array
    rarity: Array
    weight: Array


TYPES: dict[str, DTypeLike] = {
    name: np.int64 if name.startswith("first_") else np.int32 for name in ExampleArrays._fields
}
TYPES |= {"links": np.int16, "rarity": np.float32, "weight": np.float32}


def build_examples(aligned: Corpus, treebank: Corpus, folder: Path) -> None:
    size, source = len(aligned), aligned.source
    trees = Links(narrowed(treebank.links.links), treebank.links.offsets).take(
        np.flatnonzero(np.isin(treebank.ids, aligned.ids))
    )
    tree_counts = np.zeros(size, np.int64)
    tree_counts[np.isin(aligned.ids, treebank.ids)] = np.diff(trees.offsets)
    keys = distinct(source.words * np.int64(size) + np.repeat(np.arange(size, dtype=np.int32), np.diff(source.offsets)))
    words, postings = np.divmod(keys, max(size, 1))
    frequencies = np.bincount(words, minlength=len(source.vocabulary))
    rarity = np.log((size + 1) / np.maximum(frequencies, 1))
    arrays = ExampleArrays(
        source.words,
        source.offsets,
        aligned.target.words,
        aligned.target.offsets,
        aligned.links.links.astype(np.int16),
        aligned.links.offsets,
        postings.astype(np.int32),
        offsets_of(frequencies),
        rarity.astype(np.float32),
        np.bincount(postings, rarity[words], size).astype(np.float32),
    )
    save_compact(folder, arrays._asdict() | {"ids": aligned.ids}, [name for name in TYPES if name.startswith("first_")])
    save_compact(folder, {"tree_links": trees.links, "first_tree_link": offsets_of(tree_counts)}, ["first_tree_link"])
    save_vocabularies(folder, source.vocabulary, aligned.target.vocabulary)


class Examples:
    def __init__(self, folder: Path) -> None:
        self.arrays = ExampleArrays(**load_compact(folder, TYPES))
        self.ids = load_compact(folder, {"ids": np.uint64})["ids"]
        self._trees = Links(*load_compact(folder, {"tree_links": None, "first_tree_link": np.int64}).values())
        self.source_vocabulary, self.target_vocabulary = load_vocabularies(folder)
        self.source = Sentences(self.source_vocabulary, self.arrays.source, self.arrays.first_source)
        self.target = Sentences(self.target_vocabulary, self.arrays.target, self.arrays.first_target)
        self.hidden = lru_cache(maxsize=4)(self._hidden)

    @cached_property
    def _source_ids(self) -> dict[str, int]:
        return dict(zip(self.source_vocabulary, range(len(self.source_vocabulary)), strict=True))

    @cached_property
    def _rarities(self) -> list[float]:
        return self.arrays.rarity.tolist()

    def _hidden(self, exclude: frozenset[int]) -> Array:
        """For each row, whether its id is excluded."""
        return np.isin(self.ids, np.array(list(exclude), np.uint64))

    def corpus(self) -> Corpus:
        return Corpus(
            self.ids, self.source, self.target, Links(self.arrays.links.astype(np.int32), self.arrays.first_link)
        )

    def encode(self, words: tuple[str, ...]) -> Array:
        return np.array([self._source_ids.get(word, UNKNOWN) for word in words], np.int32)

    def rarities(self, words: Iterable[str]) -> dict[str, float]:
        """An unknown word is the rarest of all."""
        unseen, ids = math.log(len(self.ids) + 1), self._source_ids
        return {word: self._rarities[ids[word]] if word in ids else unseen for word in words}

    def row(self, segment_id: int) -> int | None:
        """None for a pair that was unfit for training, or was added after the build."""
        return row_of(self.ids, segment_id)

    def links(self, segment_id: int) -> list[list[int]]:
        row, first = self.row(segment_id), self.arrays.first_link
        return [] if row is None else self.arrays.links[first[row] : first[row + 1]].tolist()

    def tree_links(self, segment_id: int) -> Array:
        row = self.row(segment_id)
        return (self._trees.links[:0] if row is None else self._trees[row]).astype(np.int32)
