"""Parameters that learn: dense ones by Adam, and tables of word vectors, of which a batch touches few, by Adagrad."""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel, lean_kernel
from tmgraft.smt.joint.model import add_scaled

# Adam's, as Kingma and Ba (2015) give them.
MOMENTUM, SMOOTHING, EPSILON = 0.9, 0.999, 1e-8


class Dense:
    def __init__(self, values: Array) -> None:
        self.values = values.astype(np.float32)
        self._moments, self._steps = np.zeros((2, values.size), np.float32), 0

    def learn(self, gradient: Array, rate: float) -> None:
        self._steps += 1
        rate *= (1 - SMOOTHING**self._steps) ** 0.5 / (1 - MOMENTUM**self._steps)
        _adam(self.values.reshape(-1), gradient.reshape(-1), self._moments, np.float32(rate))


class Table:
    """Word `w`'s vector is the sum of the rows `factors[w]`."""

    def __init__(self, factors: Array, values: Array) -> None:
        self.factors, self.values = factors, values.astype(np.float32)
        self._squares, self._slots = np.zeros(len(values), np.float32), np.full(len(values), -1, np.int32)

    def starting_from(self, vectors: Array, rows: Array) -> Table:
        """A table in which word `w` starts as `vectors[rows[w]]`."""
        factors = np.column_stack([self.factors, rows + len(self.values)]).astype(np.int32)
        return Table(factors, np.vstack([np.zeros_like(self.values), vectors]))

    def vectors(self, words: Array) -> Array:
        return _vectors(self.values, self.factors, words.reshape(-1))

    def learn(self, words: Array, gradients: Array, rate: float) -> None:
        rows, sums = _summed(self.factors, words.reshape(-1), gradients.reshape(words.size, -1), self._slots)
        _adagrad(self.values, self._squares, rows, sums, np.einsum("ij,ij->i", sums, sums), np.float32(rate))


@lean_kernel
def scale_rows(rows: Array, factors: Array) -> None:
    for row in range(len(rows)):
        for column in range(rows.shape[1]):
            rows[row, column] *= factors[row]


@lean_kernel
def _adam(values: Array, gradient: Array, moments: Array, rate: np.float32) -> None:
    first, second = moments[0], moments[1]
    for index in range(len(values)):
        first[index] += np.float32(1 - MOMENTUM) * (gradient[index] - first[index])
        second[index] += np.float32(1 - SMOOTHING) * (gradient[index] * gradient[index] - second[index])
        values[index] -= rate * first[index] / (np.sqrt(second[index]) + np.float32(EPSILON))


@kernel
def _vectors(values: Array, factors: Array, words: Array) -> Array:
    vectors = np.zeros((len(words), values.shape[1]), np.float32)
    for index in range(len(words)):
        for factor in range(factors.shape[1]):
            add_scaled(vectors[index], values[factors[words[index], factor]], np.float32(1))
    return vectors


@kernel
def _summed(factors: Array, words: Array, gradients: Array, slots: Array) -> tuple[Array, Array]:
    """The rows that the words are made of, and each one's gradient. `slots` is scratch, and all -1 between calls."""
    rows, count = np.empty(len(words) * factors.shape[1], np.int32), 0
    for word in words:
        for row in factors[word]:
            if slots[row] < 0:
                slots[row], rows[count], count = count, row, count + 1
    sums = np.zeros((count, gradients.shape[1]), np.float32)
    for index in range(len(words)):
        for factor in range(factors.shape[1]):
            add_scaled(sums[slots[factors[words[index], factor]]], gradients[index], np.float32(1))
    for row in rows[:count]:
        slots[row] = -1
    return rows[:count], sums


@lean_kernel
def _adagrad(values: Array, squares: Array, rows: Array, gradients: Array, totals: Array, rate: np.float32) -> None:
    """`totals` has the sum of each gradient's squares."""
    for index in range(len(rows)):
        squares[rows[index]] += totals[index] / np.float32(gradients.shape[1])
        add_scaled(values[rows[index]], gradients[index], -rate / np.sqrt(squares[rows[index]] + np.float32(1e-3)))
