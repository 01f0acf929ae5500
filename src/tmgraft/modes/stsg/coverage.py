"""How much of a test set a grammar covers without backing off."""

from collections.abc import Iterable
from typing import NamedTuple

from tmgraft.modes.chart.graph import Graph, uncovered_words
from tmgraft.modes.stsg.translator import GrammarTranslator
from tmgraft.text.types import Prepared


class Coverage(NamedTuple):
    """`full_trees` counts the segments that one tree spans, which is the coverage of Zhechev and Way (2008)."""

    segments: int
    full_trees: int
    words: int
    covered_words: int


def measure_coverage(translator: GrammarTranslator, test: Iterable[Prepared]) -> Coverage:
    segments = full_trees = words = uncovered = 0
    for segment in test:
        graph = Graph.of_sentence(segment.words)
        translator.parse(graph)
        segments, words, uncovered = segments + 1, words + graph.last, uncovered + uncovered_words(graph)
        full_trees += any(edge.stop - edge.start == graph.last for edge in graph.constituents)
    return Coverage(segments, full_trees, words, words - uncovered)
