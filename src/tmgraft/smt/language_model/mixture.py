"""A weighted sum of language models as one back-off model, so that the search pays nothing for it (Stolcke 2002).

Each n-gram that any of the models has gets the exact sum. The back-off weights are then worked out anew.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel
from tmgraft.smt.language_model.binarise import ScoredLevel, binarise
from tmgraft.smt.language_model.model import EMPTY_STATE, END, SPECIAL_WORDS, START, LanguageModel, advance, last_words

ABSENT = -1
ROUNDS = 30
# The first model is the user's own. It keeps at least this weight, however foreign the dev set is.
LEAST_OWN, USUAL_OWN = 0.5, 0.8
TINY = 1e-9


def mixing_weights(models: Sequence[LanguageModel], sentences: Iterable[Sequence[str]]) -> Array:
    """Those that make the sentences likeliest, by expectation maximisation."""
    rows = np.array(
        [row for words in sentences for row in zip(*(_probabilities(one, words) for one in models), strict=True)]
    )
    weights = np.append(USUAL_OWN, np.full(len(models) - 1, (1 - USUAL_OWN) / (len(models) - 1)))
    rows = rows[rows.any(axis=1)] if len(rows) else rows
    for _ in range(ROUNDS if len(rows) else 0):
        shares = rows * weights
        weights = (shares / shares.sum(axis=1, keepdims=True)).mean(axis=0) + TINY
    own = max(weights[0], LEAST_OWN)
    return np.round(np.append(own, weights[1:] * (1 - own) / weights[1:].sum()), 4).clip(1e-4)


def _probabilities(model: LanguageModel, words: Sequence[str]) -> Iterator[float]:
    state = model.start_state
    for word in [*map(model.id_of, words), END]:
        score, state = model.advance(state, word)
        yield float(np.exp(score)) if word else 0.0


def mix_models(models: Sequence[LanguageModel], weights: Array) -> LanguageModel:
    known = sorted({word for model in models for word in model.vocabulary[len(SPECIAL_WORDS) :]})
    vocabulary, size = SPECIAL_WORDS + known, len(SPECIAL_WORDS) + len(known)
    ids = {word: number for number, word in enumerate(vocabulary)}
    parts = [_Part(model, vocabulary, ids) for model in models]
    levels: list[ScoredLevel] = []
    keys, suffixes, probabilities = np.arange(size), np.zeros(size, np.int64), np.zeros(0)
    for length in range(1, max(model.order for model in models) + 1):
        shorter_keys, shorter = keys, probabilities
        if levels:
            keys = np.unique(np.concatenate([part.longer_keys(size) for part in parts]))
        prefixes, words = np.divmod(keys, size)
        shares = (weight * part.enter(keys, prefixes, words) for weight, part in zip(weights, parts, strict=True))
        probabilities = sum(shares, np.zeros(len(keys)))
        if levels:
            suffixes = shorter_keys.searchsorted(suffixes[prefixes] * size + words) if length > 2 else words
            left, left_below = (
                1 - np.bincount(prefixes, own, len(shorter)) for own in (probabilities, shorter[suffixes])
            )
            levels[-1].backoff[:] = np.log(np.maximum(left, TINY) / np.maximum(left_below, TINY))
        levels.append(ScoredLevel(prefixes, words, np.log(probabilities), np.zeros(len(keys))))
    levels[0].probability[START] = 0
    return binarise(vocabulary, levels)


class _Part:
    """One model, followed through the levels of the mixture."""

    def __init__(self, model: LanguageModel, vocabulary: Sequence[str], ids: dict[str, int]) -> None:
        self._nodes, self._states = model.nodes, np.array([EMPTY_STATE])
        self._own_ids = np.array([model.ids.get(word, ABSENT) for word in vocabulary])
        self._mixed_ids = np.array([ids[word] for word in model.vocabulary])
        # The model's nodes of the latest level, and their keys in the mixture.
        self._level, self._keys = np.arange(1, len(model.vocabulary) + 1), self._mixed_ids
        self._places = np.zeros(0, np.int64)

    def longer_keys(self, size: int) -> Array:
        places = np.full(len(self._nodes) + 1, ABSENT)
        places[self._level] = self._places
        self._level = np.flatnonzero(places[self._nodes["context"]] != ABSENT)
        nodes = self._nodes[self._level]
        self._keys = places[nodes["context"]] * size + self._mixed_ids[last_words(nodes)]
        return self._keys

    def enter(self, keys: Array, prefixes: Array, words: Array) -> Array:
        """This model's probability for each n-gram of a level."""
        self._places = keys.searchsorted(self._keys)
        probabilities, self._states = _advanced(self._nodes, self._states[prefixes], self._own_ids[words])
        return probabilities


@kernel
def _advanced(nodes: Array, states: Array, words: Array) -> tuple[Array, Array]:
    probabilities, after = np.zeros(len(words)), np.full(len(words), EMPTY_STATE)
    for row in range(len(words)):
        if words[row] != ABSENT:
            score, after[row] = advance(nodes, int64(states[row]), int64(words[row]))
            probabilities[row] = np.exp(score)
    return probabilities, after
