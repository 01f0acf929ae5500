"""Greedy link selection with the skip1, skip2 and span1 rules of Zhechev and Way (2008).

Each node keeps a hash of how it lies towards the links made so far. Two nodes may be linked just when their hashes
agree. Only the best hypotheses are ever sorted: most of the rest are ruled out before their turn.
"""

from typing import NamedTuple

import numpy as np

from tmgraft.formats.arrays import Array
from tmgraft.kernel import kernel, lean_kernel
from tmgraft.smt.decoder.heap import HEAP_ENTRY, pop, push
from tmgraft.treebank.scoring import HYPOTHESIS
from tmgraft.treebank.well_formed import APART, AROUND, CLASH, INSIDE

TIE = 1e-7
# span1 ranks every lexical hypothesis below every other.
LEXICAL_HANDICAP = 1e4
SMALLEST_BATCH = 48
MIXER = 0x2545F4914F6CDD1D


class Side(NamedTuple):
    """A node's `signature` is odd while it can still be linked. It is barred while `barred` equals the pass number."""

    spans: Array
    signature: Array
    barred: Array


@lean_kernel
def relation(start: int, stop: int, other_start: int, other_stop: int) -> int:
    """How a span lies towards another; the same span and a crossing one both clash."""
    if stop <= other_start or other_stop <= start:
        return APART
    inside, around = other_start <= start and stop <= other_stop, start <= other_start and other_stop <= stop
    return CLASH if inside == around else INSIDE if inside else AROUND


@lean_kernel
def _mark(side: Side, start: int, stop: int, dead: int) -> None:
    for node in range(len(side.spans)):
        if side.signature[node] & 1:
            lies = relation(side.spans[node, 0], side.spans[node, 1], start, stop)
            side.signature[node] = dead if lies == CLASH else (side.signature[node] + 2 * lies) * MIXER


@lean_kernel
def _agree(source: Side, target: Side, batch: Array, first: int, stop: int) -> bool:
    """Whether some tied hypotheses can all be linked."""
    for one in range(first, stop):
        for two in range(first, one):
            a, b = source.spans[batch[one].source], source.spans[batch[two].source]
            c, d = target.spans[batch[one].target], target.spans[batch[two].target]
            lies = relation(a[0], a[1], b[0], b[1])
            if lies == CLASH or lies != relation(c[0], c[1], d[0], d[1]):
                return False
    return True


@lean_kernel
def _refill(source: Side, target: Side, waiting: Array, ranked: Array, heap: Array, sizes: Array) -> None:
    """Drop the waiting hypotheses that are ruled out, and move the best to the end of the ranked ones."""
    kept, chosen, room = 0, np.int64(0), min(len(heap), SMALLEST_BATCH + sizes[0] // 100 + sizes[1])
    for index in range(sizes[0]):
        item = waiting[index]
        if item.source >= 0 and source.signature[item.source] == target.signature[item.target]:
            waiting[kept] = item
            if chosen == room and -item.score < heap[0].priority:
                chosen = pop(heap, chosen)
            if chosen < room:
                chosen = push(heap, chosen, -item.score, np.int64(kept))
            kept += 1
    sizes[0], sizes[1] = kept if kept > chosen else 0, sizes[1] + chosen
    for place in range(sizes[1] - 1, sizes[1] - 1 - chosen, -1):
        ranked[place] = waiting[heap[0].item]
        waiting[heap[0].item].source = -1
        chosen = pop(heap, chosen)


@kernel
def select_greedily(
    waiting: Array, source_spans: Array, target_spans: Array, given: Array, skip: int, span1: bool, steps: int
) -> Array:
    """The `given` links and those of up to `steps` choices, as rows of spans. Uses up the hypotheses."""
    source = Side(source_spans, np.ones(len(source_spans), np.int64), np.zeros(len(source_spans), np.int64))
    target = Side(target_spans, np.ones(len(target_spans), np.int64), np.zeros(len(target_spans), np.int64))
    for index in range(len(waiting) if span1 else 0):
        a, b = source_spans[waiting[index].source], target_spans[waiting[index].target]
        if a[1] - a[0] == 1 or b[1] - b[0] == 1:
            waiting[index].score -= LEXICAL_HANDICAP
    links, count, marked = np.empty((len(source_spans), 4), np.int32), len(given), 0
    for link in range(count):
        for column in range(4):
            links[link, column] = given[link, column]
    ranked, tied = np.empty(len(waiting), HYPOTHESIS), np.empty(len(waiting), HYPOTHESIS)
    heap, sizes = np.empty(len(waiting), HEAP_ENTRY), np.zeros(2, np.int64)
    sizes[0] = len(waiting)
    for step in range(1, steps + 1):
        for link in range(marked, count):
            _mark(source, links[link, 0], links[link, 1], np.int64(0))
            _mark(target, links[link, 2], links[link, 3], np.int64(2))
        marked = count
        for index in range(_next_choice(source, target, waiting, ranked, tied, heap, sizes, step if skip == 2 else -1)):
            for end in range(2):
                links[count, end] = source_spans[tied[index].source, end]
                links[count, 2 + end] = target_spans[tied[index].target, end]
            count += 1
        if count == marked:
            break
    return links[:count]


@lean_kernel
def _next_choice(
    source: Side, target: Side, waiting: Array, ranked: Array, tied: Array, heap: Array, sizes: Array, bar: int
) -> int:
    """Put the best hypotheses that are not stuck in a tie into `tied`, and return their number."""
    kept = 0
    for index in range(sizes[1]):
        if source.signature[ranked[index].source] == target.signature[ranked[index].target]:
            ranked[kept] = ranked[index]
            kept += 1
    sizes[1], index, count = kept, 0, np.int64(0)
    while True:
        if index == sizes[1] and sizes[0]:
            _refill(source, target, waiting, ranked, heap, sizes)
        if count and (index == sizes[1] or ranked[index].score < tied[0].score - TIE):
            if _agree(source, target, tied, np.int64(0), count):
                return count
            for skipped in range(count if bar > 0 else 0):
                source.barred[tied[skipped].source] = target.barred[tied[skipped].target] = bar
            count = 0
        if index == sizes[1]:
            return 0
        if source.barred[ranked[index].source] != bar and target.barred[ranked[index].target] != bar:
            tied[count] = ranked[index]
            count += 1
        index += 1
