"""Align a pair by given word probabilities, with the best path of an HMM in each direction."""

from collections.abc import Sequence

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel
from tmgraft.smt.alignment.symmetrise import symmetrise_pair

# The least probability of a word without a link.
UNSEEN = 1e-6
UNLINKED, JUMP_DECAY = 0.1, 0.4


def align_pair(forward: Array, backward: Array, floor: Array, anchors: Sequence[tuple[int, int]]) -> list[list[int]]:
    """The matrices are those of `best_path`."""
    first = [(i, j) for j, i in enumerate(best_path(forward, floor).tolist()) if i >= 0]
    second = [(i, j) for i, j in enumerate(best_path(backward, floor.T.copy()).tolist()) if j >= 0]
    return symmetrise_pair(floor.shape, first, second, anchors)


@kernel
def best_path(probabilities: Array, floor: Array) -> Array:
    """The best given word, or -1, for each generated word under an HMM whose jumps grow dearer with their length.

    The last row of `probabilities` is for no link, and `floor` has the least for each link.
    """
    given, generated = floor.shape
    # State i + 1 means that the last link was to given word i.
    scores = np.full((generated + 1, given + 1), -np.inf)
    before = np.zeros((generated + 1, given + 1), np.int64)
    scores[0, 0] = 0
    for j in range(generated):
        for state in range(given + 1):
            scores[j + 1, state] = scores[j, state] + np.log(UNLINKED * max(probabilities[given, j], UNSEEN))
            before[j + 1, state] = -1
        for i in range(given):
            emission = np.log(max(probabilities[i, j], floor[i, j]))
            for state in range(given + 1):
                score = scores[j, state] + emission + np.log(JUMP_DECAY) * (1 + np.sqrt(2 * abs(i - state)))
                if score > scores[j + 1, i + 1]:
                    scores[j + 1, i + 1], before[j + 1, i + 1] = score, state
    path, state = np.full(generated, -1, np.int64), 0
    for other in range(given + 1):
        state = other if scores[generated, other] > scores[generated, state] else state
    for j in range(generated, 0, -1):
        if before[j, state] >= 0:
            path[j - 1], state = state - 1, before[j, state]
    return path
