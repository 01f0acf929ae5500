"""The one tree type: labelled nodes over spans of words, with unary chains collapsed to `A::B`."""

from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array

UNLABELLED, CHAIN = "X", "::"
# The edge from a constituent to its head, as in TIGER and Alpino.
HEAD_EDGE = "hd"

Span = tuple[int, int]


class Node(NamedTuple):
    """`name` identifies the node in the file that it came from, or in one that we write.

    `edge` is its relation to its parent, such as `nsubj`, or empty.
    """

    start: int
    stop: int
    label: str
    name: str
    edge: str = ""


class Tree(NamedTuple):
    """`nodes` are in depth-first order, one for each span. Every word has a node, and so has the whole sentence."""

    words: tuple[str, ...]
    nodes: tuple[Node, ...]

    @classmethod
    def from_nodes(cls, words: Sequence[str], nodes: Iterable[Node]) -> Tree:
        """Nodes with the same span must come outermost first.

        A chain keeps the name of its innermost node, and the edge of its outermost.
        """
        by_span: dict[Span, Node] = {}
        for node in nodes:
            outer = by_span.get(node[:2])
            by_span[node[:2]] = (
                node._replace(label=outer.label + CHAIN + node.label, edge=outer.edge) if outer else node
            )
        taken = {node.name for node in by_span.values()}
        free_names = (name for name in map(str, count(1)) if name not in taken)
        for span in _required_spans(len(words)):
            if span not in by_span:
                by_span[span] = Node(*span, UNLABELLED, next(free_names))
        return cls(tuple(words), tuple(sorted(by_span.values(), key=lambda node: (node.start, -node.stop))))

    @classmethod
    def from_spans(cls, words: Sequence[str], spans: Iterable[Sequence[int]], tags: Sequence[str] = ()) -> Tree:
        """The tree that a string gets from its linked spans. `tags` label the words."""
        labels = {(int(span[0]), int(span[1])): UNLABELLED for span in (*spans, *_required_spans(len(words)))}
        labels |= {(word, word + 1): tag for word, tag in enumerate(tags)}
        nodes = (Node(*span, label, str(span_number(*span, len(words)))) for span, label in labels.items())
        return cls.from_nodes(words, nodes)

    def without_edges(self) -> Tree:
        return self._replace(nodes=tuple(node._replace(edge="") for node in self.nodes))

    def tags(self) -> tuple[str, ...]:
        """Each word's own label."""
        return tuple(node.label.rpartition(CHAIN)[2] for node in self.nodes if node.stop - node.start == 1)

    def spans(self) -> Array:
        """The nodes' spans, sorted as the aligner wants them."""
        return np.array(sorted(node[:2] for node in self.nodes), np.int32)

    def parents(self) -> list[int]:
        """Each node's parent, or -1 for the root."""
        parents: list[int] = []
        for index, node in enumerate(self.nodes):
            parent = index - 1
            while parent >= 0 and self.nodes[parent].stop < node.stop:
                parent = parents[parent]
            parents.append(parent)
        return parents

    def children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in self.nodes]
        for index, parent in enumerate(self.parents()[1:], start=1):
            children[parent].append(index)
        return children


class Sentence(NamedTuple):
    """One side of the aligner's input: a tree, or words that may have part-of-speech tags."""

    words: tuple[str, ...]
    tree: Tree | None = None
    tags: tuple[str, ...] = ()

    @classmethod
    def of(cls, tree: Tree) -> Sentence:
        return cls(tree.words, tree)


class Parse(NamedTuple):
    """A sentence as a file or a parser gave it, with its place for messages."""

    sentence: Sentence
    place: str


class GradedLink(NamedTuple):
    spans: tuple[int, ...]
    fuzzy: bool = False
    weight: float = 1.0


class TreePair(NamedTuple):
    """`links` are rows of (source start, source stop, target start, target stop).

    `fuzzy` flags the approximate links and `weights` gives their probabilities. Empty, they mean good and certain.
    """

    source: Tree
    target: Tree
    links: Array
    fuzzy: tuple[bool, ...] = ()
    weights: tuple[float, ...] = ()

    @classmethod
    def from_links(cls, source: Sequence[str], target: Sequence[str], links: Array) -> TreePair:
        return cls(
            Tree.from_spans(source, links[:, :2].tolist()), Tree.from_spans(target, links[:, 2:].tolist()), links
        )

    def graded_links(self) -> list[GradedLink]:
        fuzzy, weights = self.fuzzy or [False] * len(self.links), self.weights or [1.0] * len(self.links)
        return list(map(GradedLink, map(tuple, self.links.tolist()), fuzzy, weights, strict=False))

    def with_links(self, graded: Sequence[GradedLink]) -> TreePair:
        links = np.array([link.spans for link in graded], np.int32).reshape(-1, 4)
        fuzzy, weights = tuple(link.fuzzy for link in graded), tuple(link.weight for link in graded)
        return self._replace(links=links, fuzzy=fuzzy, weights=weights)


def is_lexical(links: Array) -> Array:
    """Which links have a single word on at least one side."""
    return (links[:, 1::2] - links[:, ::2] == 1).any(axis=1)


def _required_spans(size: int) -> list[Span]:
    return [(0, size), *((word, word + 1) for word in range(size))]


def span_number(start: int, stop: int, size: int) -> int:
    """Spans count from 1, shortest first and then from the left, as in the papers' figures."""
    shorter = stop - start - 1
    return shorter * size - shorter * (shorter - 1) // 2 + start + 1
