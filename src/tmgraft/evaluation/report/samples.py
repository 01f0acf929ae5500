"""Choose the translations and tree pairs that the report shows."""

from collections.abc import Iterator, Sequence

import numpy as np

from tmgraft.evaluation.bands import SINGLE_BANDS, band_rows
from tmgraft.evaluation.outputs import Attempt, ScoredSegment
from tmgraft.evaluation.report.trees import draw_tree_pair
from tmgraft.formats.models.corpus import Corpus
from tmgraft.text.prepare import unmask

SAMPLES_PER_BAND = 2
SAMPLE_CHARACTERS = 70
TREE_PAIRS = 4
TREE_WORDS = 7


def sample_translations(segments: Sequence[ScoredSegment]) -> Iterator[ScoredSegment]:
    """From each band, best first, the segments nearest to a readable length. Their quality plays no part."""
    bands = band_rows([segment.fms for segment in segments])
    for band in reversed(SINGLE_BANDS):
        members = [segments[row] for row in bands.get(band, ())]
        yield from sorted(members, key=lambda segment: abs(len(segment.source) - SAMPLE_CHARACTERS))[:SAMPLES_PER_BAND]


def by_origin(attempt: Attempt) -> Iterator[tuple[str, str]]:
    """The whole text in pieces, each with its origin; text between the spans has none."""
    position = 0
    for span in attempt.spans:
        yield attempt.text[position : span.start], ""
        yield attempt.text[span.start : span.stop], span.origin
        position = span.stop
    yield attempt.text[position:], ""


def sample_trees(treebank: Corpus) -> Iterator[str]:
    """Drawings of linked pairs of about the length that fits the page."""
    linked = np.flatnonzero(np.diff(treebank.links.offsets))
    misfit = sum(np.abs(np.diff(side.offsets)[linked] - TREE_WORDS) for side in (treebank.source, treebank.target))
    for row in linked[np.argsort(misfit, kind="stable")[:TREE_PAIRS]].tolist():
        source, target = ([unmask(word) for word in side[row]] for side in (treebank.source, treebank.target))
        yield draw_tree_pair(source, target, treebank.links[row].tolist())
