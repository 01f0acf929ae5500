import numpy as np

from tmgraft.smt.metrics.bleu import bleu
from tmgraft.smt.mira import Candidates, best_statistics, optimise


def lists():
    """The first feature tells how good a candidate is, the second is noise, and the third repeats the first."""
    random = np.random.default_rng(0)
    quality = random.integers(1, 10, 2000)
    statistics = np.column_stack([np.full((2000, 2), 10), *[quality] * 4, np.full((2000, 4), 10)])
    return Candidates(
        np.column_stack([quality, random.normal(0, 3, 2000), quality]), statistics, np.arange(0, 2001, 10)
    )


def tuned(stages, regularisation):
    prior = np.array([0.0, 0.3, 0.0])
    return optimise(lists(), prior, prior, np.array(stages), regularisation, seed=1)


def test_tuning_finds_the_telling_feature():
    before, after = (
        bleu(best_statistics(lists(), w).sum(axis=0)) for w in (np.array([0, 0.3, 0]), tuned([0] * 3, 0.1))
    )
    assert (before < 60, after > 80) == (True, True)


def test_regularisation_holds_the_weights_near_the_prior():
    assert 0 < tuned([0, 0, 0], 20)[0] < tuned([0, 0, 0], 0.1)[0] / 3


def test_a_first_stage_does_not_lean_on_a_later_one():
    assert tuned([0, 0, 1], 0.1)[0] > 1.5 * tuned([0, 0, 0], 0.1)[0]
