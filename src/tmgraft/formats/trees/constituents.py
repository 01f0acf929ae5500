"""Make a tree from nested groups of words, which in TIGER-XML and dependency trees need not be contiguous."""

import unicodedata
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby

from tmgraft.formats.trees.tree import Node, Span, Tree


def is_punctuation(word: str) -> bool:
    return all(unicodedata.category(character).startswith("P") or character == "`" for character in word)


def main_span(positions: Collection[int], head: int | None = None, loose: Collection[int] = ()) -> Span:
    """The unbroken run of the positions that holds the head, or else the longest. `loose` positions break no run.

    The words outside it fall to the constituents above, so the spans of nested groups never cross.
    """
    bridged = sorted({*positions, *loose})
    runs = [
        [position for _, position in run if position in positions]
        for _, run in groupby(enumerate(bridged), key=lambda ranked: ranked[1] - ranked[0])
    ]
    best = max(runs, key=lambda run: (head in run, len(run)))
    return best[0], best[-1] + 1


def numbered_tree(words: Sequence[str], constituents: Iterable[tuple[Span, str, str]]) -> Tree:
    """A tree from spans with their labels and edges, outermost first. Its nodes are named 1, 2, ..., depth first."""
    tree = Tree.from_nodes(words, (Node(*span, label, "", edge) for span, label, edge in constituents))
    return tree._replace(nodes=tuple(node._replace(name=str(n)) for n, node in enumerate(tree.nodes, start=1)))
