"""The word alignment that node links rest on.

It is inferred from the lexicon, so that the gold sentences and those to be linked get theirs in the same way.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from tmgraft.core.arrays import Array
from tmgraft.smt.lexicon import Lexicon
from tmgraft.treebank.lookup import lexicon_words

# The hidden Markov model of Vogel, Ney and Tillmann (1996), with fixed jump probabilities.
JUMP_DECAY, ANY_JUMP = 0.6, 0.03
UNALIGNED = 0.004
# Words that are spelt this much alike count as translations, so that names and numbers need not be in the lexicon.
COGNATE_SIMILARITY, COGNATE_PROBABILITY = 0.7, 0.2
LIKELY = 0.5


class WordAlignment(NamedTuple):
    """Matrices of source words by target words: the two directions' posteriors, and the lexicon's own opinion."""

    forward: Array
    backward: Array
    lexical: Array

    @property
    def good(self) -> Array:
        """The links that both directions find. No word has two."""
        return (self.forward > LIKELY) & (self.backward > LIKELY)

    @property
    def fuzzy(self) -> Array:
        """The links that only one direction finds."""
        return (self.forward > LIKELY) ^ (self.backward > LIKELY)


def align_words(source: Sequence[str], target: Sequence[str], lexicon: Lexicon) -> WordAlignment:
    source, target = lexicon_words(source, target, lexicon)
    forward, backward = (matrix[:-1, :-1] for matrix in lexicon.matrices(source, target))
    similarity = cdist(source, target, scorer=Indel.normalized_similarity, score_cutoff=COGNATE_SIMILARITY)
    forward, backward = (np.maximum(one, COGNATE_PROBABILITY * similarity) for one in (forward, backward.T))
    lexical = np.sqrt(forward * backward)
    return WordAlignment(_posteriors(np.sqrt(forward * lexical)), _posteriors(np.sqrt(backward * lexical).T).T, lexical)


def _posteriors(translation: Array) -> Array:
    """For each column's word, how likely it is to come from each row's word."""
    given, generated = translation.shape
    places = np.arange(given)
    jumps = JUMP_DECAY ** np.abs(places - places[:, None] - 1) + ANY_JUMP
    jumps /= jumps.sum(axis=1, keepdims=True)
    emission = (translation + UNALIGNED).T
    before, after = np.empty_like(emission), np.empty_like(emission)
    arriving = JUMP_DECAY**places + ANY_JUMP
    leaving = arriving[::-1]
    for word in range(generated):
        before[word], after[-1 - word] = arriving * emission[word], leaving
        arriving = before[word] @ jumps / before[word].sum()
        leaving = jumps @ (leaving * emission[-1 - word])
        leaving /= leaving.sum()
    both = before * after
    return (both / both.sum(axis=1, keepdims=True) / emission).T * translation


def block_sums(matrix: Array, source_spans: Array, target_spans: Array) -> tuple[Array, Array, Array]:
    """For all pairs of spans: the matrix's sum inside both, in the source span's rows, and in the target's columns."""
    running = np.zeros((len(matrix) + 1, matrix.shape[1] + 1))
    running[1:, 1:] = matrix.cumsum(axis=0).cumsum(axis=1)
    rows = running[source_spans[:, 1]] - running[source_spans[:, 0]]
    columns = running[-1, target_spans[:, 1]] - running[-1, target_spans[:, 0]]
    return rows[:, target_spans[:, 1]] - rows[:, target_spans[:, 0]], rows[:, -1:], columns[None]
