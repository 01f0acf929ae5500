"""BLEU (Papineni et al., 2002) from statistics that add up over segments. The tests hold it equal to sacrebleu's."""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.smt.metrics.ngrams import Texts, count_matches, count_ngrams, lengths_of

ORDER = 4


def bleu_statistics(texts: Texts, references: Texts) -> Array:
    """A row for each segment: the two lengths, the matching n-grams of each order, and all n-grams of each order."""
    matches = count_matches(texts, references, ORDER)
    return np.column_stack([lengths_of(texts), lengths_of(references), matches, count_ngrams(texts, ORDER)])


def bleu(sums: Array) -> Array:
    """The score, 0 to 100, of the statistics along the last axis. The nth order without a match counts 1/2ⁿ of one."""
    length, reference_length = sums[..., 0], sums[..., 1]
    matches, totals = sums[..., 2 : 2 + ORDER], sums[..., 2 + ORDER :]
    smoothed = np.where(matches > 0, matches, 0.5 ** np.cumsum(matches == 0, axis=-1))
    precision = np.log(smoothed / np.maximum(totals, 1)).mean(axis=-1)
    brevity = np.minimum(0, 1 - reference_length / np.maximum(length, 1))
    return np.where((matches[..., 0] > 0) & (totals[..., -1] > 0), 100 * np.exp(precision + brevity), 0.0)
