"""Choose the best translation that is sound, which the best-scoring one need not be."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.checks.meaning import MeaningChecker
from tmgraft.core.arrays import Array
from tmgraft.smt.decoder.decoder import NBest
from tmgraft.text.brackets import is_balanced
from tmgraft.text.pieces import has_words

# What a fault takes off the model's score: a word that is omitted or added, and one that spoils the whole.
WORD_FAULT, GRAVE_FAULT = 12.0, 30.0


class Choice(NamedTuple):
    """`score` is the model's, less the cost of the `faults`."""

    rank: int
    score: float
    faults: float


def soundest(found: NBest, word_faults: Array, source: Sequence[str], meaning: MeaningChecker) -> Choice:
    """Grave faults are slow to find, so they are looked for only in translations that could still win."""
    scores, best = found.scores - WORD_FAULT * word_faults, Choice(0, -np.inf, 0.0)
    for rank in np.argsort(-scores, kind="stable").tolist():
        if scores[rank] <= best.score:
            break
        words = found.words(rank)
        is_grave = (
            (has_words(source) and not has_words(words))
            or (is_balanced(source) and not is_balanced(words))
            or meaning.changes_negation(source, words)
        )
        if (score := scores[rank] - GRAVE_FAULT * is_grave) > best.score:
            best = Choice(rank, score, found.scores[rank] - score)
    return best
