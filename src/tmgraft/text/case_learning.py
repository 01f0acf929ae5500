"""Fit the weights of the case model: softmax regression over hashed features, by Adagrad.

Importing scikit-learn would take longer than all of this does.
"""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel
from tmgraft.text.case import BUCKETS, UPPER

CASES = UPPER + 1
EPOCHS, RATE, FIRST_SQUARES = 4, 0.5, 0.3


def case_weights(features: Array, cases: Array) -> Array:
    """A column for each case, from a row of buckets for each word. A case that no word has stays out of reach."""
    weights = np.full((BUCKETS, CASES), -1, np.float32)
    weights[:, np.flatnonzero(np.bincount(cases))] = 0
    _fit(weights, features, cases)
    return weights


@kernel
def _fit(weights: Array, features: Array, cases: Array) -> None:
    squares, errors = np.zeros(BUCKETS), np.empty(CASES)
    for turn in range(EPOCHS * len(cases)):
        row, total, size = turn % len(cases), 0.0, 0.0
        for case in range(CASES):
            score = 0.0
            for bucket in features[row]:
                score += weights[bucket, case]
            errors[case] = np.exp(score)
            total += errors[case]
        for case in range(CASES):
            errors[case] = errors[case] / total - (case == cases[row])
            size += errors[case] * errors[case]
        for bucket in features[row]:
            squares[bucket] += size
            step = RATE / np.sqrt(FIRST_SQUARES + squares[bucket])
            for case in range(CASES):
                weights[bucket, case] -= step * errors[case]
