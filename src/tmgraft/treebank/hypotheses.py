"""The best links that are still possible between two trees.

Two long strings allow millions of links, so these are never listed. Each node keeps a hash of how it lies towards the
links made so far, and two nodes may be linked just when their hashes agree.
"""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.core.kernels.hash_table import MULTIPLIER
from tmgraft.core.kernels.heap import HEAP_ENTRY, pop, push
from tmgraft.treebank.scoring import DEAD, running_factors
from tmgraft.treebank.well_formed import APART, AROUND, CLASH, INSIDE

# A possible link, with the logarithm of its score. Its nodes index the lists of spans.
HYPOTHESIS = np.dtype([("score", np.float64), ("source", np.int32), ("target", np.int32)])
# span1 ranks every lexical hypothesis below every other.
LEXICAL_HANDICAP = 1e4
# More than the order of a sum can change it by.
ROUNDING = 1e-6


class Side(NamedTuple):
    """A node's `signature` is odd while it can be linked, and none of its hypotheses scores above its `bound`.

    Its own half of a score is at most its `ceiling`, and `order` has the nodes by that, highest first.
    """

    spans: Array
    factors: Array
    signature: Array
    bound: Array
    ceiling: Array
    order: Array


@kernel
def unlinked_side(probabilities: Array, spans: Array) -> Side:
    factors, count = running_factors(probabilities, spans), len(spans)
    lowest, ceiling, bound = np.zeros(count), np.empty(count), np.empty(count)
    heap, order, signature = np.empty(count, HEAP_ENTRY), np.empty(count, np.int64), np.empty(count, np.int64)
    for node in range(count):
        ceiling[node], bound[node], signature[node] = -np.inf, np.inf, 1
    for position in range(1, len(factors) - 1):
        for node in range(count):
            ceiling[node] = max(ceiling[node], factors[position, node] - lowest[node])
            lowest[node] = min(lowest[node], factors[position, node])
    for node in range(count):
        ceiling[node] += factors[-1, node] + ROUNDING
        push(heap, node, ceiling[node], node)
    for place in range(count):
        order[place] = heap[0].item
        pop(heap, count - place)
    return Side(spans, factors, signature, bound, ceiling, order)


@lean_kernel
def relation(start: int, stop: int, other_start: int, other_stop: int) -> int:
    """How a span lies towards another; the same span and a crossing one both clash."""
    if stop <= other_start or other_stop <= start:
        return APART
    inside, around = other_start <= start and stop <= other_stop, start <= other_start and other_stop <= stop
    return CLASH if inside == around else INSIDE if inside else AROUND


@lean_kernel
def mark_link(source: Side, target: Side, link: Array) -> None:
    """Rule out what the link is not well formed with. Dead nodes get an even signature that differs by side."""
    for column in (0, 2):
        side = target if column else source
        for node in range(len(side.spans)):
            if side.signature[node] & 1:
                lies = relation(side.spans[node, 0], side.spans[node, 1], link[column], link[column + 1])
                side.signature[node] = column if lies == CLASH else (side.signature[node] + 2 * lies) * MULTIPLIER


@kernel
def best_hypotheses(source: Side, target: Side, most: int, span1: bool) -> Array:
    """Up to `most` of the possible links whose score is not zero, best first."""
    heap, size = np.empty(most, HEAP_ENTRY), int64(0)
    partners, floor = np.empty(len(target.spans), np.uint32), -np.inf
    factors, alive = np.empty(len(source.factors)), 0
    for partner in target.order:
        partners[alive] = partner
        alive += target.signature[partner] & 1
    for node in source.order[: len(source.order) * (alive > 0)]:
        if not source.signature[node] & 1 or source.bound[node] <= floor:
            continue
        first, last = source.spans[node, 0], source.spans[node, 1]
        ceiling = source.ceiling[node] - LEXICAL_HANDICAP * (span1 and last - first == 1)
        if ceiling + target.ceiling[partners[0]] <= floor:
            continue
        for position in range(len(factors)):
            factors[position] = source.factors[position, node]
        bases, firsts, lasts = target.factors[-1], target.factors[first], target.factors[last]
        signature, base, best = source.signature[node], factors[-1], -np.inf
        for index in range(alive):
            other = partners[index]
            if ceiling + target.ceiling[other] <= floor:
                best = max(best, ceiling + target.ceiling[other])
                break
            if target.signature[other] != signature:
                continue
            start, stop = np.uint32(target.spans[other, 0]), np.uint32(target.spans[other, 1])
            score = base + factors[stop] - factors[start] + bases[other] + lasts[other] - firsts[other]
            if score < DEAD:
                continue
            if span1 and (last - first == 1 or stop - start == 1):
                score -= LEXICAL_HANDICAP
            best = max(best, score)
            if score > floor:
                size = push(heap, pop(heap, size) if size == most else size, -score, node * len(partners) + other)
                floor = -heap[0].priority if size == most else floor
        source.bound[node] = best
    ranked = np.empty(size, HYPOTHESIS)
    for place in range(size - 1, -1, -1):
        ranked[place].score = -heap[0].priority
        ranked[place].source, ranked[place].target = heap[0].item // len(partners), heap[0].item % len(partners)
        size = pop(heap, size)
    return ranked
