"""Find every phrase pair that is consistent with a word alignment (Och and Ney 2004), with its orientations."""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel, lean_kernel
from tmgraft.formats.models.corpus import Corpus, Links, Sentences
from tmgraft.text.types import is_class_word

MONOTONE, SWAP, DISCONTINUOUS = 0, 1, 2

# One occurrence of a phrase pair. The starts are positions in the whole corpus.
OCCURRENCE = np.dtype(
    [
        ("sentence", np.int32),
        ("source_start", np.int32),
        ("target_start", np.int32),
        ("first_link", np.int32),
        ("source_length", np.uint8),
        ("target_length", np.uint8),
        ("link_count", np.uint16),
        ("previous", np.uint8),
        ("next", np.uint8),
    ]
)


class AlignedArrays(NamedTuple):
    """An aligned corpus for kernels. Each sentence's links are sorted by target, then source position.

    The marks are running sums that agree over two phrases just when those hold the same class words.
    """

    source_offsets: Array
    target_offsets: Array
    link_offsets: Array
    links: Array
    source_marks: Array
    target_marks: Array


def sorted_links(links: Links) -> Array:
    own = links.links.astype(np.int16)
    keys = np.repeat(np.arange(len(links)) << 32, np.diff(links.offsets))
    keys |= own[:, 1].astype(np.int32) << 16 | own[:, 0]
    return own[keys.argsort()] if (keys[1:] < keys[:-1]).any() else own


def aligned_arrays(corpus: Corpus) -> AlignedArrays:
    links, offsets = sorted_links(corpus.links), corpus.links.offsets
    classes = sorted(set(filter(is_class_word, corpus.source.vocabulary + corpus.target.vocabulary)))
    marks = dict(zip(classes, np.random.default_rng(0).integers(1 << 62, size=len(classes)).tolist(), strict=True))
    source, target = _running_marks(corpus.source, marks), _running_marks(corpus.target, marks)
    return AlignedArrays(corpus.source.offsets, corpus.target.offsets, offsets, links, source, target)


def _running_marks(sentences: Sentences, marks: dict[str, int]) -> Array:
    by_word = np.array([marks.get(word, 0) for word in sentences.vocabulary], np.int64)
    running = by_word[np.append(np.int32(0), sentences.words)] if len(by_word) else np.zeros(1, np.int64)
    return np.add.accumulate(running, out=running)


def extract_occurrences(aligned: AlignedArrays, max_length: int, is_start: Array | None = None) -> Array:
    """`is_start` marks the source positions at which phrases are wanted, if not at all.

    Pairs whose two sides hold different class words are left out: they would lose or invent a protected token.
    """
    is_start = np.ones(len(aligned.source_marks), np.bool_) if is_start is None else is_start
    count = _extract(aligned, max_length, is_start, np.empty(0, OCCURRENCE))
    occurrences = np.zeros(count, OCCURRENCE)
    _extract(aligned, max_length, is_start, occurrences)
    return occurrences


@lean_kernel
def orientation(in_order: bool, swapped: bool) -> int:
    """The word-based orientation, from the links at the two corners on one side of a phrase pair."""
    if in_order == swapped:
        return DISCONTINUOUS
    return MONOTONE if in_order else SWAP


@kernel
def _extract(aligned: AlignedArrays, max_length: int, is_start: Array, found: Array) -> int:
    """Count the occurrences, and store those for which `found` has room."""
    count = 0
    for sentence in range(len(aligned.link_offsets) - 1):
        source_base, target_base = aligned.source_offsets[sentence], aligned.target_offsets[sentence]
        source_size = aligned.source_offsets[sentence + 1] - source_base
        target_size = aligned.target_offsets[sentence + 1] - target_base
        first_link, link_stop = aligned.link_offsets[sentence], aligned.link_offsets[sentence + 1]
        # A border of one cell holds the two corners that stand for the sentence's start and end.
        grid = np.zeros((source_size + 2, target_size + 2), np.bool_)
        grid[0, 0] = grid[source_size + 1, target_size + 1] = True
        links_before = np.zeros(source_size + 1, np.int64)
        for link in range(first_link, link_stop):
            grid[aligned.links[link, 0] + 1, aligned.links[link, 1] + 1] = True
            links_before[aligned.links[link, 0] + 1] += 1
        for position in range(source_size):
            links_before[position + 1] += links_before[position]

        for target_start in range(target_size):
            while first_link < link_stop and aligned.links[first_link, 1] < target_start:
                first_link += 1
            link, low, high = first_link, source_size, 0
            for target_stop in range(target_start + 1, min(target_start + max_length, target_size) + 1):
                while link < link_stop and aligned.links[link, 1] < target_stop:
                    low, high = min(low, aligned.links[link, 0]), max(high, aligned.links[link, 0] + 1)
                    link += 1
                if link == first_link or links_before[high] - links_before[low] != link - first_link:
                    continue
                mark = (
                    aligned.target_marks[target_base + target_stop] - aligned.target_marks[target_base + target_start]
                )
                for start in range(low, max(high - max_length, 0) - 1, -1):
                    for stop in range(high, min(start + max_length, source_size) + 1):
                        if links_before[stop] - links_before[start] != link - first_link:
                            break
                        if not is_start[source_base + start]:
                            break
                        if aligned.source_marks[source_base + stop] - aligned.source_marks[source_base + start] != mark:
                            continue
                        if count < len(found):
                            pair = found[count]
                            pair.sentence, pair.first_link, pair.link_count = sentence, first_link, link - first_link
                            pair.source_start, pair.source_length = source_base + start, stop - start
                            pair.target_start = target_base + target_start
                            pair.target_length = target_stop - target_start
                            pair.previous = orientation(grid[start, target_start], grid[stop + 1, target_start])
                            pair.next = orientation(grid[stop + 1, target_stop + 1], grid[start, target_stop + 1])
                        count += 1
    return count
