"""Table 4 of Vogel and Ney (2000): what each further transducer does to the patterns and to their coverage."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.formats.corpus import Corpus
from tmgraft.patterns.cascade import Cascade
from tmgraft.patterns.graph import Constituent, Graph
from tmgraft.patterns.labelling import Slot, label_corpus
from tmgraft.patterns.matching import apply
from tmgraft.patterns.rules import Transducer, is_part
from tmgraft.patterns.settings import PatternSearch
from tmgraft.patterns.stored import StoredTransducer
from tmgraft.patterns.tables import compound_patterns, segment_table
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


def write_coverage(path: Path, rows: Iterable[CoverageRow]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter="\t", lineterminator="\n").writerows([CoverageRow._fields, *rows])


def _tables(labelled: Corpus, max_length: int) -> list[PhraseTable]:
    """The fragments, and the segments that are too long to be among them."""
    longest = np.maximum(np.diff(labelled.source.offsets), np.diff(labelled.target.offsets))
    segments = segment_table(labelled.take(np.flatnonzero(longest > max_length)))
    return [train_phrases(labelled, max_length, "none", table_size=0), segments]


def uncovered_words(graph: Graph) -> int:
    """The fewest words that a path through a sentence's graph must leave untranslated."""
    fewest = [0]
    for arriving in graph.arriving[1:]:
        covering = [edge for _, edge in arriving if isinstance(edge, Constituent) and not is_part(edge.label)]
        fewest.append(min([fewest[-1] + 1, *(fewest[edge.start] for edge in covering)]))
    return fewest[-1]
