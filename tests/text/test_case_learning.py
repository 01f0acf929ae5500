import numpy as np

from tmgraft.text.case import CAPITALISED, LOWER, UPPER
from tmgraft.text.case_learning import case_weights


def test_the_telling_feature_decides_and_a_case_that_was_never_seen_is_never_chosen():
    features = np.array([[0, 1], [0, 2], [0, 2]] * 5, np.int32)
    weights = case_weights(features, np.array([UPPER, CAPITALISED, CAPITALISED] * 5))
    chosen = weights[[[0, 1], [0, 2], [0, 9], [8, 9]]].sum(axis=1).argmax(axis=1).tolist()
    assert chosen[:3] == [UPPER, CAPITALISED, CAPITALISED]
    assert chosen[3] != LOWER
