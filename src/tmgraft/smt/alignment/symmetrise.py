"""Join the two directions of a word alignment (Koehn, Och and Marcu 2003)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.core.kernels.compiler import kernel, lean_kernel
from tmgraft.formats.models.corpus import Corpus, Links

HEURISTICS = ["intersection", "grow-diag", "grow-diag-final", "grow-diag-final-and", "union"]
INTERSECTION, GROW_DIAG, FINAL, FINAL_AND, UNION = range(5)
FORWARD, BACKWARD, BOTH, CHOSEN = 1, 2, 3, 4
# (target, source) steps to a link's neighbours, in the order that Moses tries them.
NEIGHBOURS = ((-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1))


def symmetrise(corpus: Corpus, forward: Corpus, backward: Corpus, heuristic: str = "grow-diag-final-and") -> Corpus:
    """The corpus's own links are anchors: they are certain, and their words get no other link."""
    first, second, anchors = ((part.links.links, part.links.offsets) for part in (forward, backward, corpus))
    lengths = np.diff(corpus.source.offsets), np.diff(corpus.target.offsets)
    links, counts = _symmetrise(*lengths, first, second, anchors, HEURISTICS.index(heuristic))
    return replace(corpus, links=Links(links, offsets_of(counts)))


def symmetrise_pair(lengths: tuple[int, ...], *links: Sequence[tuple[int, int]]) -> list[list[int]]:
    """grow-diag-final-and for one pair, from its forward links, its backward ones and its anchors."""
    first, second, anchors = ((np.array(own, np.int32).reshape(-1, 2), np.array([0, len(own)])) for own in links)
    return sorted(
        _symmetrise(np.array(lengths[:1]), np.array(lengths[1:]), first, second, anchors, FINAL_AND)[0].tolist()
    )


@kernel
def _symmetrise(
    source_lengths: Array,
    target_lengths: Array,
    forward: tuple[Array, Array],
    backward: tuple[Array, Array],
    anchors: tuple[Array, Array],
    heuristic: int,
) -> tuple[Array, Array]:
    links = np.empty((len(forward[0]) + len(backward[0]) + len(anchors[0]), 2), np.int32)
    counts, total = np.zeros(len(source_lengths), np.int64), 0
    for pair in range(len(counts)):
        grid = np.zeros((source_lengths[pair], target_lengths[pair]), np.int8)
        for link in range(forward[1][pair], forward[1][pair + 1]):
            grid[forward[0][link, 0], forward[0][link, 1]] |= FORWARD
        for link in range(backward[1][pair], backward[1][pair + 1]):
            grid[backward[0][link, 0], backward[0][link, 1]] |= BACKWARD
        for link in range(anchors[1][pair], anchors[1][pair + 1]):
            source, target = anchors[0][link, 0], anchors[0][link, 1]
            grid[source, :] = 0
            grid[:, target] = 0
            grid[source, target] = BOTH
        _choose(grid, np.zeros(grid.shape[0], np.int8), np.zeros(grid.shape[1], np.int8), heuristic)
        for target in range(grid.shape[1]):
            for source in range(grid.shape[0]):
                if grid[source, target] == CHOSEN:
                    links[total, 0], links[total, 1] = source, target
                    total += 1
                    counts[pair] += 1
    return links[:total], counts


@lean_kernel
def _choose(grid: Array, source_linked: Array, target_linked: Array, heuristic: int) -> None:
    sources, targets = grid.shape
    for source in range(sources):
        for target in range(targets):
            if grid[source, target] == BOTH or (heuristic == UNION and grid[source, target]):
                grid[source, target], source_linked[source], target_linked[target] = CHOSEN, 1, 1
    growing = GROW_DIAG <= heuristic <= FINAL_AND
    while growing:
        growing = False
        for target in range(targets):
            for source in range(sources):
                if grid[source, target] != CHOSEN:
                    continue
                for step in NEIGHBOURS:
                    j, i = target + step[0], source + step[1]
                    offered = 0 <= i < sources and 0 <= j < targets and grid[i, j] & BOTH
                    if offered and not (source_linked[i] and target_linked[j]):
                        grid[i, j], source_linked[i], target_linked[j], growing = CHOSEN, 1, 1, True
    for direction in (FORWARD, BACKWARD):
        for target in range(targets if heuristic in (FINAL, FINAL_AND) else 0):
            for source in range(sources):
                linked = source_linked[source] + target_linked[target]
                if grid[source, target] == direction and linked < (1 if heuristic == FINAL_AND else 2):
                    grid[source, target], source_linked[source], target_linked[target] = CHOSEN, 1, 1
