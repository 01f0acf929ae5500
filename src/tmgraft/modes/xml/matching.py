"""Monolingual alignment and matching (Zhechev and van Genabith 2010, section 2.3)."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from tmgraft.core.arrays import Array
from tmgraft.treebank.linker import link_pair
from tmgraft.treebank.settings import LinkSettings
from tmgraft.treebank.well_formed import first_well_formed

# Between two sentences of one language the single-word links are the surest, so they do not wait for the others.
SETTINGS = LinkSettings(span1=False)


class Correspondence(NamedTuple):
    """An input span and the span of the stored translation that it leads to. `matched`: the words are the match's."""

    start: int
    stop: int
    target_start: int
    target_stop: int
    matched: bool


def align_monolingually(
    words: Sequence[str], match_words: Sequence[str], tree_links: Array, every_word: bool = False
) -> Array:
    """Link the input string to the match's tree, with a dictionary in which each word translates as itself.

    `every_word` adds the equal words that the aligner leaves tied. They complete a picture, but forcing them does harm.
    """
    size = len(match_words)
    spans = (
        {(start, stop) for start, stop, _, _ in tree_links.tolist()} | {(n, n + 1) for n in range(size)} | {(0, size)}
    )
    forward = np.zeros((len(words) + 1, size + 1))
    forward[:-1, :-1] = np.equal.outer(np.array(words), np.array(match_words))
    links = link_pair(forward, forward.T.copy(), SETTINGS, None, np.array(sorted(spans), np.int32)).tolist()
    equal = [link for link in links if list(words[link[0] : link[1]]) == list(match_words[link[2] : link[3]])]
    if every_word:
        equal = _well_formed([*equal, *_same_words(words, match_words)]).tolist()
    replaced = _replacements(equal, len(words), size, tree_links[:, :2].tolist())
    return _well_formed([*equal, *replaced, *links])


def _well_formed(ranked: list[list[int]]) -> Array:
    links = np.array(ranked, np.int32).reshape(-1, 4)
    return links[first_well_formed(links)]


def _same_words(words: Sequence[str], match_words: Sequence[str]) -> Iterator[list[int]]:
    """The words that the shortest edit keeps."""
    for start, match_start, size in Levenshtein.opcodes(words, match_words).as_matching_blocks():
        yield from ([start + n, start + n + 1, match_start + n, match_start + n + 1] for n in range(size))


def _replacements(equal: list[list[int]], size: int, match_size: int, nodes: list[list[int]]) -> Iterator[list[int]]:
    """Link the new words between two matched ones to the widest node that the match has between them.

    The dictionary says nothing of such words, so the aligner would leave them out, and they would lose their place.
    """
    anchors = {pair for link in equal for pair in zip(range(*link[:2]), range(*link[2:]), strict=True)}
    matched = {position for _, position in anchors}
    for (before, match_before), (after, match_after) in pairwise([(-1, -1), *sorted(anchors), (size, match_size)]):
        if after - before > 1 and matched.isdisjoint(range(match_before + 1, match_after)):
            between = [node for node in nodes if match_before < node[0] and node[1] <= match_after]
            if between:
                yield [before + 1, after, *max(between, key=lambda node: (node[1] - node[0], node[0]))]


def match_spans(words: Sequence[str], match_words: Sequence[str], tree_links: Array) -> list[Correspondence]:
    """Follow each link from the input to the match, and on to the translation. Wider spans come first."""
    onward = {(link[0], link[1]): (link[2], link[3]) for link in tree_links.tolist()}
    found = [
        Correspondence(start, stop, *onward[first, last], list(words[start:stop]) == list(match_words[first:last]))
        for start, stop, first, last in align_monolingually(words, match_words, tree_links).tolist()
        if (first, last) in onward
    ]
    return sorted(found, key=lambda span: (span.start - span.stop, span.start))
