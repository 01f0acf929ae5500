"""Let two neighbouring fragments change places, where the phrase table's reordering scores make that likely."""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, offsets_of, take_rows
from tmgraft.core.kernels.compiler import kernel
from tmgraft.smt.phrases.extract import DISCONTINUOUS, MONOTONE, SWAP
from tmgraft.transducers.chart.best_path import Choices
from tmgraft.transducers.chart.settings import PathSearch

# A fragment that moves spans at most so many nodes, and is one of so many of its span.
LONGEST, BEST_OF_A_SPAN = 3, 2
# What a choice's score changes by if it goes before its left neighbour, or after its right one. This bars it.
LEADING, TRAILING, BARRED = 0, 1, -100.0
LOWEST_CHANGE = -11.0


class Swaps(NamedTuple):
    """New choices; for each, its two parts in their new order, and the change in their reordering scores."""

    choices: Choices
    parts: Array
    changes: Array


def turn_changes(reordering: Array) -> Array:
    """LEADING and TRAILING, for rows of a phrase table's reordering scores."""
    staying = reordering[:, MONOTONE] + reordering[:, 3 + MONOTONE]
    leading = reordering[:, DISCONTINUOUS] + reordering[:, 3 + SWAP]
    trailing = reordering[:, SWAP] + reordering[:, 3 + DISCONTINUOUS]
    return np.column_stack([leading - staying, trailing - staying]).astype(np.float64)


def swaps_of(last: int, choices: Choices, turns: Array, settings: PathSearch) -> Swaps:
    own = choices.costs + settings.word_cost * choices.lengths / 2
    parts = _pairs(last, choices.nodes, own[:, None] - settings.monotone_weight * turns, turns)
    changes = turns[parts[:, 0], LEADING] + turns[parts[:, 1], TRAILING]
    nodes = np.column_stack([choices.nodes[parts[:, 1], 0], choices.nodes[parts[:, 0], 1]])
    costs = choices.costs[parts].sum(axis=1) - settings.monotone_weight * changes
    words, _ = take_rows(choices.words, offsets_of(choices.lengths), parts.ravel())
    extra = settings.swap_cost + settings.edge_cost
    return Swaps(Choices(nodes, costs + extra, choices.lengths[parts].sum(axis=1), words), parts, changes)


@kernel
def _pairs(last: int, nodes: Array, costs: Array, turns: Array) -> Array:
    """`best[role, node, span]` has the choices that lead from that node, or trail up to it."""
    best = np.full((2, last + 1, LONGEST, BEST_OF_A_SPAN), -1, np.int64)
    for choice in range(len(nodes)):
        span = nodes[choice, 1] - nodes[choice, 0] - 1
        for role in range(2 if span < LONGEST else 0):
            ranks, held = best[role, nodes[choice, role], span], choice
            for rank in range(BEST_OF_A_SPAN if turns[choice, role] > BARRED else 0):
                if held >= 0 and (ranks[rank] < 0 or costs[held, role] < costs[ranks[rank], role]):
                    ranks[rank], held = held, ranks[rank]
    pairs, count = np.empty(((last + 1) * (LONGEST * BEST_OF_A_SPAN) ** 2, 2), np.int64), 0
    for node in range(last + 1):
        for leader in best[LEADING, node].ravel():
            for trailer in best[TRAILING, node].ravel():
                if min(leader, trailer) >= 0 and turns[leader, LEADING] + turns[trailer, TRAILING] > LOWEST_CHANGE:
                    pairs[count, 0], pairs[count, 1], count = leader, trailer, count + 1
    return pairs[:count]
