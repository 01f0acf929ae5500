"""The binary phrase table: a trie of source phrases over one array of scored translations."""

from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, lean_kernel
from tmgraft.formats.arrays import load_arrays, load_vocabularies, save_arrays, save_vocabularies

ROOT, MISSING = 0, -1
LOWEST_LOG = -100.0
NO_REORDERING = 0

# A translation points into `words` and `links`. After training these are the corpus itself, so a link's positions
# count from its sentence's start, and the two origins say where the phrases start.
ENTRY = np.dtype(
    [
        ("scores", np.float32, 4),  # ln of p(source|target), lex(source|target), p(target|source), lex(target|source)
        ("count", np.float32),
        ("reordering", np.int32),
        ("first_word", np.int32),
        ("first_link", np.int32),
        ("word_count", np.uint16),
        ("link_count", np.uint16),
        ("source_origin", np.uint16),
        ("target_origin", np.uint16),
    ]
)


class PhraseArrays(NamedTuple):
    """Trie node `n` is reached by `node_word[n]`. Its children, sorted by word, are `first_child[n]:first_child[n + 1]`
    and its translations, best first, `entries[first_entry[n]:first_entry[n + 1]]`.

    A row of `reordering` holds ln P(monotone, swap, discontinuous) towards the previous phrase, then towards the next.
    Row `NO_REORDERING` is zeros.
    """

    node_word: Array
    first_child: Array
    first_entry: Array
    entries: Array
    reordering: Array
    words: Array
    links: Array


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
    def load(cls, folder: Path) -> "PhraseTable":
        return cls(*load_vocabularies(folder), PhraseArrays(**load_arrays(folder, PhraseArrays._fields)))

    def save(self, folder: Path) -> None:
        save_arrays(folder, self.arrays._asdict())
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
        _, _, _, _, first, _, count, source_origin, target_origin = self.arrays.entries[entry].item()
        links = self.arrays.links[first : first + count].tolist()
        return [(source - source_origin, target - target_origin) for source, target in links]

    def source_phrases(self) -> list[str]:
        """The phrase at each trie node."""
        parents = np.repeat(np.arange(len(self.arrays.node_word)), np.diff(self.arrays.first_child))
        phrases = [""]
        for parent, word in zip(parents.tolist(), self.arrays.node_word[1:].tolist(), strict=True):
            phrases.append(f"{phrases[parent]} {self.source_vocabulary[word]}".lstrip(" "))
        return phrases
