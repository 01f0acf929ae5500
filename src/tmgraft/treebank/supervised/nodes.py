"""A tree's nodes as arrays, in depth-first order."""

import numpy as np

from tmgraft.formats.trees.constituents import is_punctuation
from tmgraft.formats.trees.tree import CHAIN, Tree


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
        self._tags = tree.tags()

    def surroundings(self, node: int) -> tuple[str, str, str]:
        """The labels of the node, of its parent and of its first word."""
        return self._labels[node], self._labels[self.parents[node]] if node else "", self._tags[self.spans[node, 0]]
