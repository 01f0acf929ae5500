"""The trained network as plain arrays. It is self-normalised, so a word's score needs no sum over the vocabulary."""

from collections.abc import Sequence
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, numbered
from tmgraft.core.kernels.compiler import kernel, lean_kernel
from tmgraft.formats.arrays import load_vocabularies, save_vocabularies
from tmgraft.formats.compact import load_rounded, save_rounded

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
    def load(cls, folder: Path) -> JointModel:
        return cls(*load_vocabularies(folder), Network(**load_rounded(folder, Network._fields)))

    def save(self, folder: Path) -> None:
        save_rounded(folder, self.network._asdict())
        save_vocabularies(folder, self.source_words, self.target_words)

    @cached_property
    def _source_ids(self) -> dict[str, int]:
        return {word: number for number, word in enumerate(self.source_words, FIRST_WORD)}

    def source_ids(self, words: Sequence[str]) -> list[int]:
        return [self._source_ids.get(word, UNKNOWN) for word in words]

    def target_ids(self, words: Sequence[str]) -> Array:
        return numbered(words, dict(zip(self.target_words, count(FIRST_WORD))), UNKNOWN)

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
        for position in range(len(contexts)):
            add_product(contexts[position], network.source[padded[position + place]], network.first[place])
    return contexts


@lean_kernel
def add_scaled(total: Array, vector: Array, factor: np.float32) -> None:
    for index in range(len(total)):
        total[index] += factor * vector[index]


@lean_kernel
def add_product(total: Array, vector: Array, matrix: Array) -> None:
    """Row by row, which is vectorised without changing the order of any sum: the result is the same everywhere."""
    waiting, a, b, c = 0, 0, 0, 0
    for d in range(len(vector)):
        if vector[d] != 0 and waiting < 3:
            waiting, a, b, c = waiting + 1, b, c, d
        elif vector[d] != 0:  # four rows in one pass over the total
            rows, factors, waiting = (
                (matrix[a], matrix[b], matrix[c], matrix[d]),
                (vector[a], vector[b], vector[c], vector[d]),
                0,
            )
            for index in range(len(total)):
                value = total[index] + factors[0] * rows[0][index] + factors[1] * rows[1][index]
                total[index] = value + factors[2] * rows[2][index] + factors[3] * rows[3][index]
    for turn in range(3 - waiting, 3):
        add_scaled(total, matrix[(a, b, c)[turn]], vector[(a, b, c)[turn]])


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
    """About ln P(word). The state's width is a multiple of four."""
    row = network.output[word]
    a, b, c, d = row[len(state)], np.float32(0), np.float32(0), np.float32(0)
    for index in range(0, len(state), 4):  # four sums, since one would wait for each of its own additions
        a, b = a + row[index] * state[index], b + row[index + 1] * state[index + 1]
        c, d = c + row[index + 2] * state[index + 2], d + row[index + 3] * state[index + 3]
    return float(a + b + c + d)
