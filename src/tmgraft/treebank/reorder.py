"""Put source words into the order of their translation, as the tree links imply it."""

from dataclasses import replace

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel
from tmgraft.formats.models.corpus import Corpus, Links


def reorder_corpus(corpus: Corpus, treebank: Corpus) -> Corpus:
    """The corpus with its source words and its links reordered. Pairs that the treebank lacks stay as they are."""
    offsets = corpus.source.offsets
    order, present = np.arange(offsets[-1], dtype=np.int32), np.isin(treebank.ids, corpus.ids)
    rows = np.where(present, corpus.ids.searchsorted(treebank.ids), -1)
    _reorder_rows(offsets, rows, treebank.links.links, treebank.links.offsets, order)
    moved = np.empty_like(order)
    moved[order] = np.arange(len(order))
    links, starts = corpus.links.links.copy(), np.repeat(offsets[:-1], np.diff(corpus.links.offsets))
    links[:, 0] = moved[starts + links[:, 0]] - starts
    source = replace(corpus.source, words=corpus.source.words[order])
    return replace(corpus, source=source, links=Links(links, corpus.links.offsets))


@kernel
def _reorder_rows(offsets: Array, rows: Array, links: Array, first_link: Array, order: Array) -> None:
    for tree, row in enumerate(rows):
        if row >= 0:
            own = target_order(offsets[row + 1] - offsets[row], links[first_link[tree] : first_link[tree + 1]])
            for place in range(len(own)):
                order[offsets[row] + place] = offsets[row] + own[place]


@kernel
def target_order(size: int, links: Array) -> Array:
    """The source positions in target order.

    Under each linked node, the linked children are sorted by where their partners start. An unlinked word moves with
    the child after it, and stays last if there is none.
    """
    order, keys, widths = np.arange(size), np.empty(size, np.int64), np.empty(size, np.int64)
    # Sorting is stable and keeps each node's words together, so the nodes can be taken in any order.
    for node in range(len(links) + 1):
        start, stop = (links[node, 0], links[node, 1]) if node < len(links) else (0, size)
        if stop - start < 2:
            continue
        for word in range(start, stop):
            widths[word] = 0
        for link in range(len(links)):
            width = links[link, 1] - links[link, 0]
            if start <= links[link, 0] and links[link, 1] <= stop and width < stop - start:
                for word in range(links[link, 0], links[link, 1]):
                    if width > widths[word]:
                        keys[word], widths[word] = links[link, 2], width
        for word in range(stop - 1, start - 1, -1):
            if not widths[word]:
                keys[word] = keys[word + 1] if word + 1 < stop else 1 << 30
        first = 0
        while not start <= order[first] < stop:
            first += 1
        for place in range(first + 1, first + stop - start):
            while place > first and keys[order[place - 1]] > keys[order[place]]:
                order[place - 1], order[place] = order[place], order[place - 1]
                place -= 1
    return order
