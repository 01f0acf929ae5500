"""The tree-based target model, after Vandeghinste (2009): in which order the children of a node stand.

The children are looked up as a bag: by their edges and labels, backing off to their labels alone and then to chance
(Witten and Bell 1991). Each child that is a single word then corrects that by the bags which had this very word.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from math import factorial, log
from pathlib import Path
from typing import NamedTuple

import numpy as np
from xxhash import xxh3_64_intdigest

from tmgraft.core.arrays import Array
from tmgraft.formats.arrays import load_arrays, save_arrays
from tmgraft.formats.trees.tree import UNLABELLED, Tree

# Larger bags hardly ever recur.
MOST_CHILDREN = 6
# A word's own counts are smoothed with so many of its label's.
LABEL_COUNT = 2.0
# Another order is offered to a rule if it has this share of its bag, up to so many for each node.
LIKELY_SHARE, OTHER_ORDERS = 0.05, 2
CACHED_NODES = 100_000
# For a bag, how often it was seen and in how many orders. For an order, how often it was seen.
COUNT = np.dtype([("count", np.int32), ("orders", np.int32)])


class Child(NamedTuple):
    """`word` is empty for a child of several words."""

    edge: str
    label: str
    word: str = ""


Children = tuple[Child, ...]
# A node's label, and its children as one level of back-off sees them.
View = tuple[str, tuple[str, ...]]


def _labels(children: Iterable[Child]) -> tuple[str, ...]:
    return tuple([child.label for child in children])


def _roles(children: Iterable[Child]) -> tuple[str, ...]:
    return tuple([f"{child.edge}\t{child.label}" for child in children])


def _with_words(children: Children) -> Iterator[tuple[str, ...]]:
    roles = _roles(children)
    for place, child in enumerate(children):
        if child.word:
            yield (*roles[:place], f"{roles[place]}\t{child.word}", *roles[place + 1 :])


def _key(kind: str, label: str, children: Iterable[str]) -> int:
    return xxh3_64_intdigest("\n".join((kind, label, *children)).encode(errors="surrogatepass"))


def is_modelled(children: Sequence[tuple[str, str, *tuple[object, ...]]]) -> bool:
    """Not where no parser has told the children apart."""
    return 1 < len(children) <= MOST_CHILDREN and any(child[0] or child[1] != UNLABELLED for child in children)


class OrderCounts:
    def __init__(self) -> None:
        self._orders: defaultdict[View, Counter[tuple[str, ...]]] = defaultdict(Counter)

    def add(self, tree: Tree) -> None:
        if all(node.label == UNLABELLED for node in tree.nodes):
            return
        for node, below in zip(tree.nodes, tree.children(), strict=True):
            own = (tree.nodes[child] for child in below)
            children = tuple(
                Child(one.edge, one.label, tree.words[one.start] * (one.stop == one.start + 1)) for one in own
            )
            if is_modelled(children):
                for order in (_labels(children), _roles(children), *_with_words(children)):
                    self._orders[node.label, tuple(sorted(order))][order] += 1

    def other_orders(self, label: str, children: Children) -> Iterator[list[int]]:
        """The bag's commonest orders but this one, each as the present places of the children."""
        roles = _roles(children)
        seen = self._orders.get((label, tuple(sorted(roles))), Counter())
        others = sorted((-count, order) for order, count in seen.items() if order != roles)
        for count, order in others[:OTHER_ORDERS]:
            if -count >= LIKELY_SHARE * seen.total():
                places = list(range(len(roles)))
                yield [places.pop([roles[place] for place in places].index(role)) for role in order]

    def model(self) -> OrderModel:
        rows = {}
        for (label, bag), orders in self._orders.items():
            rows[_key("bag", label, bag)] = orders.total(), len(orders)
            rows.update((_key("order", label, order), (count, 0)) for order, count in orders.items())
        keys = sorted(rows)
        return OrderModel(np.array(keys, np.uint64), np.array([rows[key] for key in keys], COUNT))


class OrderModel:
    def __init__(self, keys: Array, counts: Array) -> None:
        self._keys, self._counts = keys, counts
        self.score = lru_cache(CACHED_NODES)(self._score)

    @classmethod
    def load(cls, folder: Path) -> OrderModel:
        return cls(**load_arrays(folder, ["keys", "counts"]))

    def save(self, folder: Path) -> None:
        save_arrays(folder, {"keys": self._keys, "counts": self._counts})

    def _score(self, label: str, children: Children) -> float:
        """About ln P(this order | the bag)."""
        probability = 1 / factorial(len(children))
        for order in (_labels(children), _roles(children)):
            count, total, orders = self._seen(label, order)
            probability = (count + orders * probability) / (total + orders) if total else probability
        score = log(probability)
        for order in _with_words(children):
            count, total, _ = self._seen(label, order)
            score += log((count / probability + LABEL_COUNT) / (total + LABEL_COUNT))
        return min(score, 0.0)

    def _seen(self, label: str, order: tuple[str, ...]) -> tuple[int, int, int]:
        total, orders = self._found(_key("bag", label, sorted(order)))
        return self._found(_key("order", label, order))[0] if total else 0, total, orders

    def _found(self, key: int) -> tuple[int, int]:
        row = int(self._keys.searchsorted(np.uint64(key)))
        return self._counts[row].item() if row < len(self._keys) and self._keys[row] == key else (0, 0)
