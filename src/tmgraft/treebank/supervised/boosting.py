"""Boosted decision trees (Friedman 2001) as plain lists, so that a saved aligner needs no pickle."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tmgraft.core.arrays import Array

LEAF = -1


@dataclass(frozen=True)
class BoostedTrees:
    """Node `n` goes to `lefts[n]` if its feature is at most `values[n]`, and else to `rights[n]`. Both come later.

    At a LEAF, `values[n]` is added to the ln odds.
    """

    bias: float
    roots: list[int]
    features: list[int]
    values: list[float]
    lefts: list[int]
    rights: list[int]

    @classmethod
    def from_json(cls, saved: dict[str, Any]) -> BoostedTrees:
        trees = cls(**saved)
        _, features, _, lefts, rights = trees._arrays
        inner = np.flatnonzero(features != LEAF)
        if not ((inner < lefts[inner]) & (inner < rights[inner])).all():
            raise ValueError("a tree leads round in a circle")
        return trees

    @cached_property
    def _arrays(self) -> tuple[Array, ...]:
        numbers = (np.array(one, np.int64) for one in (self.roots, self.features, self.lefts, self.rights))
        roots, features, lefts, rights = numbers
        return roots, features, np.array(self.values, np.float64), lefts, rights

    def probabilities(self, numbers: Array) -> Array:
        roots, features, values, lefts, rights = self._arrays
        nodes, rows = np.tile(roots, (len(numbers), 1)), np.arange(len(numbers))[:, None]
        while (is_inner := features[nodes] != LEAF).any():
            below = np.where(numbers[rows, features[nodes]] <= values[nodes], lefts[nodes], rights[nodes])
            nodes = np.where(is_inner, below, nodes)
        return (1 + np.tanh((self.bias + values[nodes].sum(axis=1)) / 2)) / 2
