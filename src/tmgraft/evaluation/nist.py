"""The NIST score (Doddington, 2002): n-gram precision in which rarer n-grams count for more."""

import math

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.smt.metrics.ngrams import Texts, Tokens, count_ngrams, lengths_of, match_ngrams

ORDER = 5
# A translation two thirds as long as its reference loses half of its score.
BREVITY = math.log(0.5) / math.log(1.5) ** 2


def nist_statistics(texts: Texts, references: Texts) -> Array:
    """A row for each segment: the two lengths, the matching information by order, and all n-grams by order."""
    information = [
        np.bincount(found.segment, found.share * bits[found.start], len(texts))
        for found, bits in zip(match_ngrams(texts, references, ORDER), _information(references), strict=True)
    ]
    return np.column_stack([lengths_of(texts), lengths_of(references), *information, count_ngrams(texts, ORDER)])


def nist(sums: Array) -> Array:
    ratio = np.minimum(np.maximum(sums[..., 0], 1) / np.maximum(sums[..., 1], 1), 1)
    precision = (sums[..., 2 : 2 + ORDER] / np.maximum(sums[..., 2 + ORDER :], 1)).sum(axis=-1)
    return precision * np.exp(BREVITY * np.log(ratio) ** 2)


def _information(references: Texts) -> Array:
    """For each order and start, the bits that the n-gram's last word carries, estimated from all the references."""
    tokens = Tokens.of(references)
    starts, ngrams = np.arange(len(tokens.ids)), np.zeros_like(tokens.ids)
    frequencies = np.full((ORDER + 1, len(starts)), len(starts))
    for order in range(1, ORDER + 1):
        starts, ngrams = tokens.extend(starts, ngrams, order)
        frequencies[order, starts] = np.bincount(ngrams)[ngrams]
    return np.log2(frequencies[:-1] / frequencies[1:])
