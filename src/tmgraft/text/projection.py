"""Carry the input's tags over to the output through the word alignment: each exactly once, and well nested."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from tmgraft.formats.segment import Tag

# A placed tag is (index among the input's tags, number of output words before it).
Placed = list[tuple[int, int]]

# What an output word adds to a span, by whether its links lead inside the input's pair of tags.
INSIDE, PARTLY_INSIDE, OUTSIDE, UNLINKED = 1.0, 0.3, -0.9, -0.05
# What a span loses by starting with a word that always stays before an opening tag.
ARTICLE = -0.2
REACH = 2


@dataclass
class Node:
    """A pair of tags round input words `start:stop`, or a tag that stands alone, whose `closing` is None."""

    opening: int
    start: int
    stop: int = 0
    closing: int | None = None
    children: list[Node] = field(default_factory=list)


def project_tags(
    tags: Sequence[Tag], gaps: Sequence[int], size: int, alignment: Sequence[tuple[int, int]], outside: Sequence[float]
) -> Placed:
    """`gaps` says how many of the `size` input words precede each tag.

    `outside` says for each output word how strongly it tends to stay before an opening tag, as articles do.
    """
    root = _tree(tags, gaps, size)
    if root is None:
        # Overlapping pairs keep their order, each tag at the same share of the text.
        places = [round(gap * len(outside) / max(size, 1)) for gap in gaps]
        return [(index, max(places[: index + 1])) for index in range(len(tags))]
    sources: list[list[int]] = [[] for _ in outside]
    for source, target in alignment:
        sources[target].append(source)
    return _Projector(sources, outside).children(root, 0, len(outside))


def _tree(tags: Sequence[Tag], gaps: Sequence[int], size: int) -> Node | None:
    stack = [Node(-1, 0, size)]
    for index, (tag, gap) in enumerate(zip(tags, gaps, strict=True)):
        if tag.kind == "close":
            if len(stack) == 1 or tags[stack[-1].opening].pair != tag.pair:
                return None
            node = stack.pop()
            node.stop, node.closing = gap, index
            continue
        stack[-1].children.append(Node(index, gap, gap))
        if tag.kind == "open":
            stack.append(stack[-1].children[-1])
    return stack[0] if len(stack) == 1 else None


class _Projector:
    def __init__(self, sources: list[list[int]], outside: Sequence[float]) -> None:
        self.sources, self.outside = sources, outside

    def children(self, parent: Node, low: int, high: int) -> Placed:
        taken: dict[int, tuple[int, int]] = {}
        wide = [node for node in parent.children if node.stop > node.start]
        for node in sorted(wide, key=lambda node: node.stop - node.start):
            whole = node.start <= parent.start and node.stop >= parent.stop and not taken
            taken[node.opening] = (low, high) if whole else self._span(node, parent, low, high, list(taken.values()))
        spans, floor = list(taken.values()), low
        for node in parent.children:
            if node.opening not in taken:
                # Lone tags keep their order, since two of them may be the halves of a pair.
                floor = _outside_of(spans, max(floor, self._point(node, parent, low, high)))
                taken[node.opening] = (floor, floor)
        placed: Placed = []
        for node in sorted(parent.children, key=lambda node: (*taken[node.opening], node.opening)):
            start, stop = taken[node.opening]
            placed.append((node.opening, start))
            if node.closing is not None:
                placed += [*self.children(node, start, stop), (node.closing, stop)]
        return placed

    def _span(self, node: Node, parent: Node, low: int, high: int, taken: list[tuple[int, int]]) -> tuple[int, int]:
        """The run of free words with the most links into the pair and the fewest out of it."""
        blocked = {position for start, stop in taken for position in range(start, stop)}
        best, best_score, start, score = None, 0.0, low, -math.inf
        for position in range(low, high):
            if position in blocked:
                score = -math.inf
                continue
            linked = self.sources[position]
            inside = sum(node.start <= source < node.stop for source in linked)
            gain = (INSIDE if inside == len(linked) else PARTLY_INSIDE) if inside else OUTSIDE if linked else UNLINKED
            fresh = gain * (1 - self.outside[position]) + ARTICLE * self.outside[position]
            start, score = (position, fresh) if fresh >= score + gain else (start, score + gain)
            if score > best_score:
                best, best_score = (start, position + 1), score
        if best:
            return best
        point = _outside_of(taken, self._point(node, parent, low, high))
        near = range(max(low, point - REACH), min(high, point + REACH + 1))
        # Content without links is most likely rendered by a word nearby that has none either.
        if loose := [n for n in near if not self.sources[n] and n not in blocked and not self.outside[n]]:
            nearest = min(loose, key=lambda position: abs(position - point))
            return nearest, nearest + 1
        spare = point < high and point not in blocked and (point, point) not in taken
        return point, point + spare

    def _point(self, node: Node, parent: Node, low: int, high: int) -> int:
        """The gap that the fewest links cross."""
        if node.start <= parent.start:
            return low
        if node.start >= parent.stop:
            return high
        best, best_cost, cost = low, 0, 0
        for position in range(low, high):
            cost += sum(1 if source >= node.start else -1 for source in self.sources[position])
            if cost < best_cost:
                best, best_cost = position + 1, cost
        return best


def _outside_of(spans: Sequence[tuple[int, int]], point: int) -> int:
    return next((stop for start, stop in spans if start < point < stop), point)
