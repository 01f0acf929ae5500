"""Batch MIRA on n-best lists (Cherry and Foster 2012), held near the weights that it starts from."""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel, lean_kernel

EPOCHS, LARGEST_STEP, BACKGROUND_DECAY, SMALLEST_SPREAD = 20, 0.001, 0.999, 0.4


class Candidates(NamedTuple):
    """Segment `n` has rows `offsets[n]:offsets[n + 1]`.

    A row of `statistics` is the length, the reference length, the matching 1- to 4-grams and all 1- to 4-grams.
    """

    features: Array
    statistics: Array
    offsets: Array

    def part(self, start: int, stop: int) -> Candidates:
        """Those of the segments `start:stop`."""
        rows = slice(self.offsets[start], self.offsets[stop])
        return Candidates(self.features[rows], self.statistics[rows], self.offsets[start : stop + 1] - rows.start)


def optimise(
    candidates: Candidates, start: Array, prior: Array, stages: Array, regularisation: float, seed: int
) -> Array:
    """The averaged weights. Each epoch pulls them the share `regularisation` of the way back to `prior`.

    `stages` numbers each feature. A stage's weights are fitted with the earlier ones fixed and the later ones absent,
    so the search's weights must work without those that only rescore its lists. Steps are taken in units of each
    feature's spread within the lists, so that no feature's scale matters.
    """
    sizes = np.diff(candidates.offsets)
    means = np.add.reduceat(candidates.features, candidates.offsets[:-1]) / sizes[:, None]
    centred = candidates.features - np.repeat(means, sizes, axis=0)
    spread = np.maximum(centred.std(axis=0), SMALLEST_SPREAD)
    random = np.random.default_rng(seed)
    order = np.concatenate([random.permutation(len(sizes)) for _ in range(EPOCHS)])
    weights, statistics = start.copy(), candidates.statistics.astype(np.float64)
    for stage in range(stages.max() + 1):
        own, earlier = stages == stage, stages < stage
        fixed = (centred[:, earlier] * weights[earlier]).sum(axis=1)
        scaled = Candidates(np.ascontiguousarray(centred[:, own] / spread[own]), statistics, candidates.offsets)
        pull = regularisation / len(sizes)
        weights[own] = _mira(scaled, fixed, (start * spread)[own], (prior * spread)[own], order, pull) / spread[own]
    return weights


def best_statistics(candidates: Candidates, weights: Array) -> Array:
    """The statistics of each segment's highest-scoring candidate."""
    scores = np.split(candidates.features @ weights, candidates.offsets[1:-1])
    return np.asarray(candidates.statistics[candidates.offsets[:-1] + [part.argmax() for part in scores]])


@lean_kernel
def _gain(background: Array, own: Array) -> float:
    """BLEU of a candidate together with the recent ones, in units of reference words."""
    precision = 1.0
    for order in range(4):
        precision *= (background[2 + order] + own[2 + order]) / (background[6 + order] + own[6 + order])
    brevity = min(0.0, 1 - (background[1] + own[1]) / (background[0] + own[0]))
    return float(np.sqrt(np.sqrt(precision)) * np.exp(brevity) * (background[1] + own[1]))


@kernel
def _mira(candidates: Candidates, fixed: Array, weights: Array, prior: Array, order: Array, pull: float) -> Array:
    features, statistics = candidates.features, candidates.statistics
    background, total = np.ones(statistics.shape[1]), np.zeros(len(weights))
    for segment in order:
        hope = fear = best = candidates.offsets[segment]
        hope_value = fear_value = best_score = -np.inf
        for row in range(candidates.offsets[segment], candidates.offsets[segment + 1]):
            score, gain = fixed[row], _gain(background, statistics[row])
            for column in range(len(weights)):
                score += weights[column] * features[row, column]
            if score + gain > hope_value:
                hope, hope_value = row, score + gain
            if score - gain > fear_value:
                fear, fear_value = row, score - gain
            if score > best_score:
                best, best_score = row, score
        loss, norm = _gain(background, statistics[hope]) - _gain(background, statistics[fear]), 1e-12
        loss -= fixed[hope] - fixed[fear]
        for column in range(len(weights)):
            difference = features[hope, column] - features[fear, column]
            loss, norm = loss - weights[column] * difference, norm + difference * difference
        step = min(LARGEST_STEP, max(loss, 0.0) / norm)
        for column in range(len(weights)):
            weights[column] += step * (features[hope, column] - features[fear, column])
            weights[column] += pull * (prior[column] - weights[column])
            total[column] += weights[column] / len(order)
        for column in range(len(background)):
            background[column] = BACKGROUND_DECAY * background[column] + statistics[best, column]
    return total
