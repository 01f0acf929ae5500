"""The translational equivalence of two spans (Zhechev and Way 2008, formulas 1 to 3), for all spans at once.

For one span, one pass over the other side's words gives running sums of logarithms. Any span of that side then has its
inside and outside factors in constant time.
"""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel, lean_kernel

# The logarithm of zero: low enough to mark a sum as dead, small enough to cancel without losing precision.
LOG_ZERO = -1e4
DEAD = LOG_ZERO / 2


@kernel
def all_spans(size: int) -> Array:
    """The nodes of all binary trees over a string, sorted by start and then stop, as node lists must be."""
    spans, count = np.empty((size * (size + 1) // 2, 2), np.int32), 0
    for start in range(size):
        for stop in range(start + 1, size + 1):
            spans[count, 0], spans[count, 1] = start, stop
            count += 1
    return spans


@lean_kernel
def add_null_defaults(probabilities: Array) -> None:
    """Let a word that nothing in this pair accounts for stand for NULL, or come from it."""
    given, generated = probabilities.shape[0] - 1, probabilities.shape[1] - 1
    for i in range(given):
        total = 0.0
        for j in range(generated + 1):
            total += probabilities[i, j]
        if total == 0:
            probabilities[i, generated] = 1
    for j in range(generated):
        total = 0.0
        for i in range(given):
            total += probabilities[i, j]
        if total == 0:
            probabilities[given, j] = 1


@kernel
def running_factors(probabilities: Array, spans: Array) -> Array:
    """Given span `n`, the two factors for generating words `a:b` are `table[-1, n] + table[b, n] - table[a, n]`."""
    given, generated = probabilities.shape[0] - 1, probabilities.shape[1] - 1
    before, after = np.zeros((given + 1, generated + 1)), np.zeros((given + 1, generated + 1))
    for i in range(given):
        for j in range(generated + 1):
            before[i + 1, j] = before[i, j] + probabilities[i, j]
            after[given - i - 1, j] = after[given - i, j] + probabilities[given - i - 1, j]
    table, inside = np.empty((generated + 2, len(spans))), np.empty(generated + 1)
    # Few words translate each other, so most sums stay the same from one span to the next, and so do their logarithms.
    sums, logs = np.full((2, generated + 1), -1.0), np.zeros((2, generated + 1))
    reached, sizes = 0, np.empty(given + 1)
    for size in range(given + 1):
        sizes[size] = np.log(size + 1)
    for node in range(len(spans)):
        start, stop = spans[node, 0], spans[node, 1]
        if node == 0 or start != spans[node - 1, 0]:
            reached = start
            for j in range(generated + 1):
                inside[j] = probabilities[given, j]
        for i in range(reached, stop):
            for j in range(generated + 1):
                inside[j] += probabilities[i, j]
        reached = stop
        inside_size, outside_size = sizes[stop - start], sizes[given - (stop - start)]
        running, base = 0.0, 0.0
        for j in range(generated + 1):
            outside = before[start, j] + after[stop, j] + probabilities[given, j]
            if inside[j] != sums[0, j]:
                sums[0, j], logs[0, j] = inside[j], np.log(inside[j]) if inside[j] else LOG_ZERO
            if outside != sums[1, j]:
                sums[1, j], logs[1, j] = outside, np.log(outside) if outside else LOG_ZERO
            table[j, node] = running
            if j < generated:
                running += logs[0, j] - inside_size - logs[1, j] + outside_size
                base += logs[1, j] - outside_size
            else:  # NULL is generated both inside and outside, and a sum of zero counts as one
                base += (logs[0, j] if inside[j] else 0) - inside_size + (logs[1, j] if outside else 0) - outside_size
        table[generated + 1, node] = base
    return table
