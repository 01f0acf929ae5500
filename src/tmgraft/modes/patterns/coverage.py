"""Table 4 of Vogel and Ney (2000): what each further transducer does to the patterns and to their coverage."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.formats.models.corpus import Corpus
from tmgraft.modes.cascade.cascade import Cascade
from tmgraft.modes.chart.graph import Graph, uncovered_words
from tmgraft.modes.chart.matching import apply
from tmgraft.modes.chart.rules import Transducer
from tmgraft.modes.chart.settings import PatternSearch
from tmgraft.modes.chart.stored import StoredTransducer
from tmgraft.modes.patterns.labelling import Slot, label_corpus
from tmgraft.modes.patterns.tables import compound_patterns, segment_table
from tmgraft.smt.phrases.table import PhraseTable
from tmgraft.smt.phrases.train import train_phrases
from tmgraft.text.types import Prepared


class CoverageRow(NamedTuple):
    """The distinct patterns after labelling with the transducers so far, and the test words that nothing covers."""

    transducers: str
    patterns: int
    compound: int
    not_covered: int
    test_words: int


def coverage_table(
    aligned: Corpus, cascade: Cascade, slots: Sequence[Sequence[Slot]], test: Sequence[Prepared], max_length: int = 5
) -> Iterator[CoverageRow]:
    """As in the paper, a labelled pair takes the place of its original, and matching is exact."""
    changing = {0} | {slot.level for found in slots for slot in found}
    for level in range(len(cascade.transducers) + 1):
        if level in changing:
            tables = _tables(label_corpus(aligned, slots, [level]), max_length)
            counts = sum(map(len, tables)), sum(len(compound_patterns(table)) for table in tables)
            memory: list[Transducer] = [StoredTransducer(table, PatternSearch()) for table in tables]
        uncovered = 0
        for segment in test:
            graph = Graph.of_sentence(segment.words, segment.tokens)
            for transducer in [*cascade.transducers[:level], *memory]:
                apply(transducer, graph)
            uncovered += uncovered_words(graph)
        name = f"with {cascade.transducers[level - 1].name}" if level else "none"
        yield CoverageRow(name, *counts, uncovered, sum(len(segment.words) for segment in test))


def _tables(labelled: Corpus, max_length: int) -> list[PhraseTable]:
    """The fragments, and the segments that are too long to be among them."""
    longest = np.maximum(np.diff(labelled.source.offsets), np.diff(labelled.target.offsets))
    segments = segment_table(labelled.take(np.flatnonzero(longest > max_length)))
    return [train_phrases(labelled, max_length, "none", table_size=0), segments]
