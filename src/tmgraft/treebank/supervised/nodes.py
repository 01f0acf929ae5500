"""A tree's nodes as arrays, in depth-first order."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.trees.constituents import is_punctuation
from tmgraft.formats.trees.tree import CHAIN, HEAD_EDGE, Tree

SHORT_WORD = 4


class Surroundings(NamedTuple):
    """The labels of a node and of what is in it and round it. `first` to `head` are those of words.

    `opening` is its first word itself.
    """

    label: str
    parent: str
    first: str
    last: str
    before: str
    after: str
    head: str
    first_child: str
    last_child: str
    opening: str


class Nodes:
    """The root counts as its own parent. `content` has an entry for each word: whether it is not punctuation."""

    def __init__(self, tree: Tree) -> None:
        self.spans = np.array([node[:2] for node in tree.nodes], np.int32)
        self.sizes = self.spans[:, 1] - self.spans[:, 0]
        self.parents = np.maximum(tree.parents(), 0)
        self.children = np.bincount(self.parents[1:], minlength=len(self.spans))
        self.depths, self.heights = np.zeros((2, len(self.spans)), np.int64)
        for node in range(1, len(self.spans)):
            self.depths[node] = self.depths[self.parents[node]] + 1
        for node in range(len(self.spans) - 1, 0, -1):
            self.heights[self.parents[node]] = max(self.heights[self.parents[node]], self.heights[node] + 1)
        self.content = np.array([not is_punctuation(word) for word in tree.words])
        self.is_phrase = (self.sizes > 1) | [CHAIN in node.label for node in tree.nodes]
        self._labels = [node.label.rpartition(CHAIN)[2] for node in tree.nodes]
        self._tags, self.edges = tree.tags(), [node.edge for node in tree.nodes]
        # Each node's head word, by the edges; without them, its last word.
        self.heads = self.spans[:, 0].copy()
        for node in range(len(self.spans) - 1, 0, -1):
            parent = self.parents[node]
            if self.edges[node].lower() == HEAD_EDGE or self.spans[node, 1] == self.spans[parent, 1]:
                self.heads[parent] = self.heads[node]
        self._words = tree.words
        self._letters = np.array(list(map(len, tree.words)))
        self.surroundings = [self._surroundings(node, below) for node, below in enumerate(tree.children())]

    def _surroundings(self, node: int, children: Sequence[int]) -> Surroundings:
        (start, stop), tags = self.spans[node].tolist(), ("^", *self._tags, "$")
        ends = (self._labels[children[0]], self._labels[children[-1]]) if children else ("", "")
        parent = self._labels[self.parents[node]] if node else ""
        words = tags[start + 1], tags[stop], tags[start], tags[stop + 1], tags[self.heads[node] + 1]
        return Surroundings(self._labels[node], parent, *words, *ends, self._words[start].lower())

    def bulk(self) -> Array:
        """For each node, ln(1 + x) of how much it holds, and of how much more its parent and the sentence do."""
        counts = [
            np.diff(np.append(0, np.cumsum(of_word))[self.spans])[:, 0]
            for of_word in (self.content, self._letters, self._letters > SHORT_WORD)
        ]
        largest_child = np.zeros(len(self.spans))
        np.maximum.at(largest_child, self.parents[1:], counts[0][1:])
        beyond = [*(own[self.parents] - own for own in counts), *(own[0] - own for own in counts[:2])]
        return np.log1p(np.column_stack([*counts, *beyond, counts[0] - largest_child, self.heights]))
