"""Table 4 of Vogel and Ney (2000): what each further transducer does to the patterns and to their coverage."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.adaptation.gaps.guesses import common_words
from tmgraft.drafting.chart_gaps import LABELS, gap_edges
from tmgraft.drafting.models import Models
from tmgraft.formats.models.corpus import Corpus
from tmgraft.modes.patterns.labelling import Slot, label_corpus
from tmgraft.modes.patterns.tables import compound_patterns, segment_table
from tmgraft.smt.decoder.options import BACKGROUND, GUESSED
from tmgraft.smt.phrases.table import PhraseTable
from tmgraft.smt.phrases.train import train_phrases
from tmgraft.text.types import Prepared
from tmgraft.transducers.cascade.cascade import Cascade
from tmgraft.transducers.chart.graph import Graph, sentence_words, uncovered_positions
from tmgraft.transducers.chart.matching import apply
from tmgraft.transducers.chart.rules import Transducer
from tmgraft.transducers.chart.settings import PatternSearch
from tmgraft.transducers.chart.stored import StoredTransducer

# What covers a word after the cascade, in the table's order. Then the kinds of word that stay uncovered.
MEANS = {"background": LABELS[BACKGROUND], "known forms": LABELS[GUESSED]}
CODE, NAME, WORD = "code or sign", "name", "word"


class CoverageRow(NamedTuple):
    """The distinct patterns after labelling with the transducers so far, and the test words that nothing covers."""

    transducers: str
    patterns: int
    compound: int
    not_covered: int
    test_words: int


class Uncovered(NamedTuple):
    """A test word that no pattern covers. Its `kind` is one of the MEANS, or else CODE, NAME or WORD."""

    word: str
    kind: str


def coverage_table(
    aligned: Corpus, cascade: Cascade, slots: Sequence[Sequence[Slot]], test: Sequence[Prepared], max_length: int = 5
) -> Iterator[tuple[CoverageRow, list[list[int]]]]:
    """Each row, with the positions of each segment's uncovered words.

    As in the paper, a labelled pair takes the place of its original, and matching is exact.
    """
    changing = {0} | {slot.level for found in slots for slot in found}
    for level in range(len(cascade.transducers) + 1):
        if level in changing:
            tables = _tables(label_corpus(aligned, slots, [level]), max_length)
            counts = sum(map(len, tables)), sum(len(compound_patterns(table)) for table in tables)
            memory: list[Transducer] = [StoredTransducer(table, PatternSearch()) for table in tables]
        left = []
        for segment in test:
            graph = Graph.of_sentence(segment.words, segment.tokens)
            for transducer in [*cascade.transducers[:level], *memory]:
                apply(transducer, graph)
            left.append(uncovered_positions(graph))
        name = f"with {cascade.transducers[level - 1].name}" if level else "none"
        yield CoverageRow(name, *counts, sum(map(len, left)), sum(len(segment.words) for segment in test)), left


def uncovered_kinds(models: Models, test: Sequence[Prepared], left: Sequence[Sequence[int]]) -> Counter[Uncovered]:
    kinds = Counter[Uncovered]()
    for segment, positions in zip(test, left, strict=True):
        words = list(sentence_words(segment.words, segment.tokens))
        common = common_words(segment, models.restorer.source.language)
        for word in map(words.__getitem__, positions):
            labels = {edge.rule.label for _, edge in gap_edges(models, [word], common)}
            own = CODE if not word.word.isalpha() else WORD if word.word in common else NAME
            kinds[Uncovered(word.token, next((name for name, label in MEANS.items() if label in labels), own))] += 1
    return kinds


def further_rows(last: CoverageRow, kinds: Counter[Uncovered]) -> Iterator[CoverageRow]:
    """One for each of the MEANS that covers a word."""
    for name in MEANS:
        if covered := sum(count for one, count in kinds.items() if one.kind == name):
            yield (last := last._replace(transducers=f"with {name}", not_covered=last.not_covered - covered))


def _tables(labelled: Corpus, max_length: int) -> list[PhraseTable]:
    """The fragments, and the segments that are too long to be among them."""
    longest = np.maximum(np.diff(labelled.source.offsets), np.diff(labelled.target.offsets))
    segments = segment_table(labelled.take(np.flatnonzero(longest > max_length)))
    return [train_phrases(labelled, max_length, "none", table_size=0), segments]
