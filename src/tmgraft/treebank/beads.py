"""The likeliest alignment of two lists of sentences, by their lengths and by the words that translate each other."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel

# The kinds of bead as (source sentences, target sentences), with their frequencies in Gale and Church (1993),
# who also give the variance of a translation's length for each character of its source.
KINDS = np.array([(1, 1), (2, 1), (1, 2), (1, 0), (0, 1)])
LOG_PRIORS = np.log([0.89, 0.045, 0.045, 0.005, 0.005])
LENGTH_VARIANCE = 6.8
# The search strays this many sentences from the diagonal, beyond the difference between the two counts.
MARGIN = 200


class Bead(NamedTuple):
    source: range
    target: range


class Evidence(NamedTuple):
    """A target sentence's log odds of being in a bead: `base`, plus `offered @ wanted.T` at its first source."""

    offered: sparse.csr_array
    wanted: sparse.csr_array
    base: Array


def find_beads(source_lengths: Array, target_lengths: Array, evidence: Sequence[Evidence]) -> list[Bead]:
    """The beads in order. `evidence` is for beads with one source sentence, and then with two."""
    sources, targets = len(source_lengths), len(target_lengths)
    reach = MARGIN + abs(sources - targets)
    width = min(2 * reach, targets) + 1
    lows = np.clip(np.arange(sources + 1) * targets // max(sources, 1) - reach, 0, targets + 1 - width)
    gains = np.zeros((2, sources, width + 1), np.float32)
    for (offered, wanted, base), own in zip(evidence, gains, strict=True):
        for row, low in enumerate(lows[:-1].tolist()):
            window = slice(low, low + width + 1)
            found = base[window] + (wanted[window] @ offered[[row]].T).toarray().ravel()
            own[row, : len(found)] = found
    scaled = target_lengths * (source_lengths.sum() / max(target_lengths.sum(), 1))
    steps = _best_steps(source_lengths.astype(np.float64), scaled, lows, gains)
    beads = []
    while sources or targets:
        back, left = KINDS[steps[sources, targets - lows[sources]]].tolist()
        beads.append(Bead(range(sources - back, sources), range(targets - left, targets)))
        sources, targets = sources - back, targets - left
    return beads[::-1]


@kernel
def _best_steps(source_lengths: Array, target_lengths: Array, lows: Array, gains: Array) -> Array:
    """The kind of the last bead on the best path to each cell. Row `i` has the target positions from `lows[i]`."""
    width = gains.shape[2] - 1
    scores, steps = np.full((len(lows), width), -np.inf), np.zeros((len(lows), width), np.int8)
    scores[0, 0] = 0
    for i in range(len(lows)):
        for j in range(lows[i], lows[i] + width):
            for kind in range(len(KINDS)):
                first, start = i - KINDS[kind, 0], j - KINDS[kind, 1]
                if first < 0 or not 0 <= start - lows[first] < width:
                    continue
                score = scores[first, start - lows[first]] + LOG_PRIORS[kind]
                if first < i and start < j:
                    score += _length_score(source_lengths[first:i].sum(), target_lengths[start:j].sum())
                    for target in range(start, j):
                        score += gains[i - first - 1, first, target - lows[first]]
                if score > scores[i, j - lows[i]]:
                    scores[i, j - lows[i]], steps[i, j - lows[i]] = score, kind
    return steps


@kernel
def _length_score(source: float, target: float) -> float:
    deviations = abs(target - source) / math.sqrt(LENGTH_VARIANCE * (source + target) / 2)
    return math.log(max(math.erfc(deviations / math.sqrt(2)), 1e-12))
