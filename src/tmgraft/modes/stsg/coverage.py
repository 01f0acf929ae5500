"""How much of a test set a grammar covers without backing off."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from tmgraft.formats.trees.tree import Tree
from tmgraft.modes.stsg.translator import GrammarTranslator
from tmgraft.text.types import Prepared
from tmgraft.transducers.chart.graph import Graph, uncovered_positions


class Coverage(NamedTuple):
    """`full_trees` counts the segments that one tree spans, which is the coverage of Zhechev and Way (2008)."""

    segments: int
    full_trees: int
    words: int
    covered_words: int


def measure_coverage(
    translator: GrammarTranslator, test: Iterable[Prepared], tree_of: Callable[[Prepared], Tree | None] = lambda _: None
) -> Coverage:
    segments = full_trees = words = uncovered = 0
    for segment in test:
        graph = Graph.of_sentence(segment.words)
        translator.parse(graph, tree_of(segment))
        segments, words, uncovered = segments + 1, words + graph.last, uncovered + len(uncovered_positions(graph))
        full_trees += any(edge.stop - edge.start == graph.last for edge in graph.constituents)
    return Coverage(segments, full_trees, words, words - uncovered)
