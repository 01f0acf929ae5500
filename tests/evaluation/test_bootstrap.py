import numpy as np
import pytest

from tmgraft.smt.metrics.bootstrap import paired_bootstrap
from tmgraft.smt.metrics.ter import ter


def edits(counts):
    return np.column_stack([counts, np.full(len(counts), 10)])


def test_a_small_steady_difference_is_significant_because_segments_are_paired():
    counts = np.random.default_rng(1).integers(0, 10, 200)
    worse, same = paired_bootstrap(ter, edits(counts), [edits(counts + (np.arange(200) < 20)), edits(counts)])
    assert worse.value == pytest.approx(1)
    assert worse.is_significant and 0 < worse.low < 1 < worse.high
    assert same == (0, 0, 0, 1)


def test_equally_good_systems_are_seldom_told_apart():
    counts = np.random.default_rng(2).integers(0, 10, (20, 2, 100))
    false_alarms = sum(paired_bootstrap(ter, edits(a), [edits(b)])[0].is_significant for a, b in counts)
    assert false_alarms <= 3


def test_three_segments_prove_nothing():
    assert not paired_bootstrap(ter, edits([9, 9, 9]), [edits([0, 0, 0])])[0].is_significant
