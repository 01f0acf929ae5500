"""The binary phrase table: a trie of source phrases over one array of scored translations."""

from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, lean_kernel
from tmgraft.formats.arrays import load_vocabularies, save_vocabularies
from tmgraft.formats.compact import load_compact, save_compact

ROOT, MISSING = 0, -1
LOWEST_LOG = -100.0
NO_REORDERING = 0
# A score is kept as the root of its size, in steps of this much. A byte thus reaches -63, and is finest near 0.
CODE_STEP = 1 / 32
LARGEST_COUNT = 0xFFFF


def entry_type(is_quantised: bool, reordering_rows: int) -> np.dtype[np.void]:
    """A translation. Its words are in `words`, which after training is the corpus itself.

    `codes` stand for ln p(source|target), lex(source|target), p(target|source) and lex(target|source).
    """
    return np.dtype(
        [
            ("first_word", np.int32),
            ("shape", np.int32),
            ("codes", np.uint8 if is_quantised else np.float32, 4),
            ("reordering", np.uint16 if reordering_rows <= 1 << 16 else np.int32),
            ("count", np.uint16),
        ]
    )


class PhraseArrays(NamedTuple):
    """Trie node `n` is reached by `node_word[n]`. Its children, sorted by word, are `first_child[n]:first_child[n + 1]`
    and its translations, best first, `entries[first_entry[n]:first_entry[n + 1]]`.

    A row of `reordering` holds ln P(monotone, swap, discontinuous) towards the previous phrase, then towards the next.
    Row `NO_REORDERING` is zeros. A translation of shape `s` has `word_counts[s]` words, and within the phrase pair the
    (source, target) links `links[first_link[s]:first_link[s + 1]]`.
    """

    node_word: Array
    first_child: Array
    first_entry: Array
    entries: Array
    reordering: Array
    words: Array
    word_counts: Array
    first_link: Array
    links: Array


TYPES = dict.fromkeys(PhraseArrays._fields, np.int32) | {"entries": None, "reordering": None, "links": np.int16}


@lean_kernel
def score_of(code: float) -> float:
    return -((code * CODE_STEP) * (code * CODE_STEP))


def scores_of(entries: Array) -> Array:
    return -np.square(entries["codes"] * CODE_STEP)


@lean_kernel
def child(node_word: Array, first_child: Array, node: int, word: int) -> int:
    """The node that extends a source phrase by a word, or MISSING."""
    low, high = int64(first_child[node]), int64(first_child[node + 1])
    while low < high:
        middle = (low + high) >> 1
        if node_word[middle] == word:
            return middle
        if node_word[middle] < word:
            low = middle + 1
        else:
            high = middle
    return MISSING


def floored_log(probabilities: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.maximum(np.log(probabilities), LOWEST_LOG).astype(np.float32)


class PhraseTable:
    def __init__(self, source_vocabulary: list[str], target_vocabulary: list[str], arrays: PhraseArrays) -> None:
        self.source_vocabulary = source_vocabulary
        self.target_vocabulary = target_vocabulary
        self.arrays = arrays

    @classmethod
    def load(cls, folder: Path) -> PhraseTable:
        arrays = PhraseArrays(**load_compact(folder, TYPES))
        arrays.node_word[ROOT] = MISSING
        return cls(*load_vocabularies(folder), arrays)

    def save(self, folder: Path) -> None:
        arrays = self.arrays._replace(node_word=np.maximum(self.arrays.node_word, 0))
        save_compact(folder, arrays._asdict(), rising=("first_child", "first_entry", "first_link"))
        save_vocabularies(folder, self.source_vocabulary, self.target_vocabulary)

    def __len__(self) -> int:
        return len(self.arrays.entries)

    @cached_property
    def source_ids(self) -> dict[str, int]:
        return dict(zip(self.source_vocabulary, range(len(self.source_vocabulary)), strict=True))

    def frequency(self, word: str) -> int:
        """How often a word was translated on its own."""
        if word not in self.source_ids:
            return 0
        node = child(self.arrays.node_word, self.arrays.first_child, ROOT, self.source_ids[word])
        return (
            0
            if node == MISSING
            else int(self.arrays.entries["count"][slice(*self.arrays.first_entry[node : node + 2])].sum())
        )

    def alignment(self, entry: int) -> list[tuple[int, int]]:
        """The (source, target) links within one phrase pair."""
        shape, first = self.arrays.entries[entry].item()[1], self.arrays.first_link.data
        return list(map(tuple, self.arrays.links[first[shape] : first[shape + 1]].tolist()))

    def source_phrases(self) -> list[str]:
        """The phrase at each trie node."""
        parents = np.repeat(np.arange(len(self.arrays.node_word)), np.diff(self.arrays.first_child))
        phrases = [""]
        for parent, word in zip(parents.tolist(), self.arrays.node_word[1:].tolist(), strict=True):
            phrases.append(f"{phrases[parent]} {self.source_vocabulary[word]}".lstrip(" "))
        return phrases
