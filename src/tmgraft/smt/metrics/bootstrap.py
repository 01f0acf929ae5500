"""Paired bootstrap resampling (Koehn, 2004): could a difference in score be the luck of the test set?"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array

RESAMPLES = 1000
SEED = 2004
SIGNIFICANCE_LEVEL = 0.05
RESAMPLES_AT_ONCE = 100


class Difference(NamedTuple):
    """A score less the baseline's, with its 95% interval and two-sided p-value."""

    value: float
    low: float
    high: float
    p_value: float

    @property
    def is_significant(self) -> bool:
        return self.p_value < SIGNIFICANCE_LEVEL


def paired_bootstrap(score: Callable[[Array], Array], baseline: Array, systems: Sequence[Array]) -> list[Difference]:
    """Compare each system with the baseline, given their statistics for the same segments."""
    statistics = np.stack([baseline, *systems])
    observed, resampled = score(statistics.sum(axis=1)), score(_resampled_sums(statistics))
    differences = []
    for value, samples in zip(observed[1:] - observed[0], resampled[1:] - resampled[0], strict=True):
        low, high = np.quantile(samples, [SIGNIFICANCE_LEVEL / 2, 1 - SIGNIFICANCE_LEVEL / 2])
        contrary = min((samples <= 0).sum(), (samples >= 0).sum())
        # With a handful of segments every resample agrees; no test can say more than their signs do.
        least = 2 * 0.5 ** len(baseline)
        p_value = min(1.0, max(least, 2 * (contrary + 1) / (RESAMPLES + 1)))
        differences.append(Difference(float(value), float(low), float(high), float(p_value)))
    return differences


def _resampled_sums(statistics: Array) -> Array:
    """(systems, segments, columns) to (systems, resamples, columns), with the same draws for every system."""
    random, size = np.random.default_rng(SEED), statistics.shape[1]
    sums = []
    for _ in range(RESAMPLES // RESAMPLES_AT_ONCE):
        drawn = [np.bincount(random.integers(size, size=size), minlength=size) for _ in range(RESAMPLES_AT_ONCE)]
        sums.append(np.array(drawn, np.float64) @ statistics)
    return np.concatenate(sums, axis=1)
