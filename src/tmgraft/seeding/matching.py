"""Monolingual alignment and matching (Zhechev and van Genabith 2010, section 2.3)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.formats.arrays import Array
from tmgraft.treebank.linker import link_pair
from tmgraft.treebank.settings import LinkSettings

SETTINGS = LinkSettings()


class Correspondence(NamedTuple):
    """An input span and the span of the stored translation that it leads to. `matched`: the words are the match's."""

    start: int
    stop: int
    target_start: int
    target_stop: int
    matched: bool


def align_monolingually(words: Sequence[str], match_words: Sequence[str], tree_links: Array) -> Array:
    """Link the input string to the match's tree, with a dictionary in which each word translates as itself."""
    size = len(match_words)
    spans = (
        {(start, stop) for start, stop, _, _ in tree_links.tolist()} | {(n, n + 1) for n in range(size)} | {(0, size)}
    )
    forward = np.zeros((len(words) + 1, size + 1))
    forward[:-1, :-1] = np.equal.outer(np.array(words), np.array(match_words))
    return link_pair(forward, forward.T.copy(), SETTINGS, None, np.array(sorted(spans), np.int32))


def match_spans(words: Sequence[str], match_words: Sequence[str], tree_links: Array) -> list[Correspondence]:
    """Follow each link from the input to the match, and on to the translation. Wider spans come first."""
    onward = {(start, stop): target for start, stop, *target in tree_links.tolist()}
    found = [
        Correspondence(start, stop, *onward[first, last], list(words[start:stop]) == list(match_words[first:last]))
        for start, stop, first, last in align_monolingually(words, match_words, tree_links).tolist()
        if (first, last) in onward
    ]
    return sorted(found, key=lambda span: (span.start - span.stop, span.start))
