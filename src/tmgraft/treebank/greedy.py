"""Greedy link selection with the skip1, skip2 and span1 rules of Zhechev and Way (2008).

Only a batch of the best hypotheses is ranked at a time: most of the rest are ruled out before their turn.
"""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.treebank.hypotheses import HYPOTHESIS, Side, best_hypotheses, mark_link, relation, unlinked_side
from tmgraft.treebank.well_formed import CLASH

TIE = 1e-7
SMALLEST_BATCH = 32
# Selection ends when this many hypotheses are stuck in ties, as happens between two long runs of one word.
LARGEST_BATCH = 1 << 17


@kernel
def select_greedily(
    forward: Array,
    backward: Array,
    source_spans: Array,
    target_spans: Array,
    given: Array,
    skip: int,
    span1: bool,
    steps: int,
) -> Array:
    """The `given` links and those of up to `steps` choices, as rows of spans. The matrices are `pair_matrices`."""
    source, target = unlinked_side(forward, source_spans), unlinked_side(backward, target_spans)
    links, count = np.empty((len(source_spans), 4), np.int32), len(given)
    for link in range(count):
        for column in range(4):
            links[link, column] = given[link, column]
        mark_link(source, target, links[link])
    barred, scan = np.zeros((2, max(len(source_spans), len(target_spans))), np.int64), 0
    stuck, complete = 0, False
    while steps and not complete and stuck < LARGEST_BATCH:
        batch = SMALLEST_BATCH + 4 * stuck
        ranked, tied = best_hypotheses(source, target, batch, span1), np.empty(batch, HYPOTHESIS)
        complete, chosen = len(ranked) < batch, 1
        while steps and chosen:
            scan += 1
            chosen = _next_choice(source, target, ranked, complete, tied, barred, scan if skip == 2 else -1)
            for index in range(chosen):
                for end in range(2):
                    links[count, end] = source_spans[tied[index].source, end]
                    links[count, 2 + end] = target_spans[tied[index].target, end]
                mark_link(source, target, links[count])
                count += 1
            steps -= chosen > 0
            ranked = ranked[: _keep_possible(source, target, ranked)]
        stuck = len(ranked)
    return links[:count]


@lean_kernel
def _keep_possible(source: Side, target: Side, ranked: Array) -> int:
    kept = 0
    for index in range(len(ranked)):
        if source.signature[ranked[index].source] == target.signature[ranked[index].target]:
            ranked[kept] = ranked[index]
            kept += 1
    return kept


@lean_kernel
def _next_choice(
    source: Side, target: Side, ranked: Array, complete: bool, tied: Array, barred: Array, bar: int
) -> int:
    """Put the best hypotheses that are not stuck in a tie into `tied`, and return their number.

    For skip2, the nodes of skipped hypotheses are marked in `barred` with `bar`, which is new for each call.
    """
    count = int64(0)
    for index in range(len(ranked) + 1):
        at_end = index == len(ranked)
        # Unless the ranking is complete, a tie at its end may go on among the unranked.
        if count and (complete if at_end else ranked[index].score < tied[0].score - TIE):
            if _agree(source, target, tied, count):
                return count
            for skipped in range(count if bar > 0 else 0):
                barred[0, tied[skipped].source] = barred[1, tied[skipped].target] = bar
            count = 0
        if not at_end and barred[0, ranked[index].source] != bar and barred[1, ranked[index].target] != bar:
            tied[count] = ranked[index]
            count += 1
    return 0


@lean_kernel
def _agree(source: Side, target: Side, tied: Array, count: int) -> bool:
    """Whether some tied hypotheses can all be linked."""
    for one in range(count):
        for two in range(one):
            a, b = source.spans[tied[one].source], source.spans[tied[two].source]
            c, d = target.spans[tied[one].target], target.spans[tied[two].target]
            lies = relation(a[0], a[1], b[0], b[1])
            if lies == CLASH or lies != relation(c[0], c[1], d[0], d[1]):
                return False
    return True
