"""The features of the log-linear model, with Moses's definitions and default weights."""

from collections.abc import Sequence

import numpy as np

from tmgraft.core.arrays import Array

Weights = dict[str, float]

# A feature vector starts with the features that only the search can compute. An option's own features follow.
SEARCH_WEIGHTS: Weights = {
    "language_model": 0.5,
    "distortion": 0.3,
    "previous_monotone": 0.3,
    "previous_swap": 0.3,
    "previous_discontinuous": 0.3,
    "next_monotone": 0.3,
    "next_swap": 0.3,
    "next_discontinuous": 0.3,
}
OPTION_WEIGHTS: Weights = {
    "inverse_phrase": 0.2,
    "inverse_lexical": 0.2,
    "direct_phrase": 0.2,
    "direct_lexical": 0.2,
    "phrase_penalty": 0.2,
    "word_penalty": -1.0,
    "unknown_word": 1.0,
}
MOSES_WEIGHTS = SEARCH_WEIGHTS | OPTION_WEIGHTS

LANGUAGE_MODEL, DISTORTION, REORDERING, FIRST_OPTION_FEATURE = 0, 1, 2, len(SEARCH_WEIGHTS)
INVERSE_PHRASE, INVERSE_LEXICAL, DIRECT_PHRASE, DIRECT_LEXICAL = range(4)
PHRASE_PENALTY, WORD_PENALTY, UNKNOWN_WORD, OPTION_FEATURES = 4, 5, 6, len(OPTION_WEIGHTS)
UNKNOWN_WORD_SCORE = -100.0


def weight_vector(weights: Weights, names: Sequence[str] = tuple(MOSES_WEIGHTS)) -> Array:
    return np.array([weights[name] for name in names], np.float64)
