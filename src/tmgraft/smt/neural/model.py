"""The trained network as plain arrays. It is self-normalised, so a word's score needs no sum over the vocabulary."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel, lean_kernel
from tmgraft.formats.arrays import load_arrays, load_vocabularies, save_arrays, save_vocabularies

# The network sees so many source words on either side of a target word's own, and so many target words before it.
REACH, HISTORY = 4, 3
WINDOW = 2 * REACH + 1
# Both vocabularies start with these: a word that is not in them, what lies beyond a sentence, and a hidden history.
UNKNOWN, EDGE, HIDDEN, FIRST_WORD = range(4)


class Network(NamedTuple):
    """`first` has a matrix for each place of the window and then of the history. `output` has a word's bias last."""

    source: Array
    target: Array
    first: Array
    first_bias: Array
    second: Array
    output: Array


class JointModel:
    def __init__(self, source_words: list[str], target_words: list[str], network: Network) -> None:
        self.source_words, self.target_words, self.network = source_words, target_words, network

    @classmethod
    def load(cls, folder: Path) -> "JointModel":
        return cls(*load_vocabularies(folder), Network(**load_arrays(folder, Network._fields)))

    def save(self, folder: Path) -> None:
        save_arrays(folder, self.network._asdict())
        save_vocabularies(folder, self.source_words, self.target_words)

    @cached_property
    def _source_ids(self) -> dict[str, int]:
        return {word: number for number, word in enumerate(self.source_words, FIRST_WORD)}

    def source_ids(self, words: Sequence[str]) -> list[int]:
        return [self._source_ids.get(word, UNKNOWN) for word in words]

    def target_ids(self, words: Sequence[str]) -> Array:
        ids = {word: number for number, word in enumerate(self.target_words, FIRST_WORD)}
        return np.array([ids.get(word, UNKNOWN) for word in words], np.int32)

    def contexts(self, words: Sequence[str]) -> Array:
        """The source's share of the first layer at each position, and at the one after the last."""
        ids = [EDGE] * REACH + self.source_ids(words) + [EDGE] * (REACH + 1)
        return _contexts(self.network, np.array(ids, np.int32))


@kernel
def _contexts(network: Network, padded: Array) -> Array:
    contexts = np.zeros((len(padded) - WINDOW + 1, len(network.first_bias)), np.float32)
    for position in range(len(contexts)):
        add_scaled(contexts[position], network.first_bias, np.float32(1))
        for place in range(WINDOW):
            add_product(contexts[position], network.source[padded[position + place]], network.first[place])
    return contexts


@lean_kernel
def add_scaled(total: Array, vector: Array, factor: np.float32) -> None:
    for index in range(len(total)):
        total[index] += factor * vector[index]


@lean_kernel
def add_product(total: Array, vector: Array, matrix: Array) -> None:
    """Row by row, which is vectorised without changing the order of any sum: the result is the same everywhere."""
    for row in range(len(vector)):
        if vector[row] != 0:
            add_scaled(total, matrix[row], vector[row])


@lean_kernel
def activate(network: Network, hidden: Array, state: Array) -> None:
    """From the first layer's sums, which are changed, to the state that scores words."""
    for index in range(len(hidden)):
        hidden[index] = max(hidden[index], np.float32(0))
    for index in range(len(state)):
        state[index] = 0
    add_product(state, hidden, network.second)


@lean_kernel
def score_word(network: Network, state: Array, word: int) -> float:
    """About ln P(word)."""
    row = network.output[word]
    total = row[len(state)]
    for index in range(len(state)):
        total += row[index] * state[index]
    return float(total)
