"""The one tree type: labelled nodes over spans of words, with unary chains collapsed to `A::B`."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.formats.arrays import Array

UNLABELLED, CHAIN = "X", "::"


class Node(NamedTuple):
    """`name` identifies the node in the file that it came from, or in one that we write."""

    start: int
    stop: int
    label: str
    name: str


class Tree(NamedTuple):
    """`nodes` are in depth-first order, one for each span. Every word has a node, and so has the whole sentence."""

    words: tuple[str, ...]
    nodes: tuple[Node, ...]

    @classmethod
    def from_nodes(cls, words: Sequence[str], nodes: Iterable[Node]) -> "Tree":
        """Nodes with the same span must come outermost first. A chain keeps the name of its innermost node."""
        by_span: dict[tuple[int, int], Node] = {}
        for node in nodes:
            outer = by_span.get(node[:2])
            by_span[node[:2]] = node._replace(label=outer.label + CHAIN + node.label) if outer else node
        for span in [(0, len(words)), *((word, word + 1) for word in range(len(words)))]:
            by_span.setdefault(span, Node(*span, UNLABELLED, str(span_number(*span, len(words)))))
        return cls(tuple(words), tuple(sorted(by_span.values(), key=lambda node: (node.start, -node.stop))))

    @classmethod
    def from_spans(cls, words: Sequence[str], spans: Iterable[Sequence[int]], tags: Sequence[str] = ()) -> "Tree":
        """The tree that a string gets from its linked spans. `tags` label the words."""
        size = len(words)
        distinct = {(int(span[0]), int(span[1])) for span in spans} | {(n, n + 1) for n in range(size)}
        nodes = (
            Node(
                start,
                stop,
                tags[start] if tags and stop - start == 1 else UNLABELLED,
                str(span_number(start, stop, size)),
            )
            for start, stop in distinct
        )
        return cls.from_nodes(words, nodes)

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


class TreePair(NamedTuple):
    """`links` are rows of (source start, source stop, target start, target stop). `fuzzy` flags the approximate."""

    source: Tree
    target: Tree
    links: Array
    fuzzy: tuple[bool, ...] = ()

    @classmethod
    def from_links(cls, source: Sequence[str], target: Sequence[str], links: Array) -> "TreePair":
        return cls(
            Tree.from_spans(source, links[:, :2].tolist()), Tree.from_spans(target, links[:, 2:].tolist()), links
        )


def span_number(start: int, stop: int, size: int) -> int:
    """Spans count from 1, shortest first and then from the left, as in the papers' figures."""
    shorter = stop - start - 1
    return shorter * size - shorter * (shorter - 1) // 2 + start + 1
