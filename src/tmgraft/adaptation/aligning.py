"""Align one pair with the checks' lexicon. Words that nothing else explains are linked by their places."""

from collections.abc import Sequence

import numpy as np

from tmgraft.checks.evidence import StemLexicon, link_weight
from tmgraft.checks.model import CheckModel
from tmgraft.checks.stems import UNSEEN
from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel
from tmgraft.smt.alignment.path import align_pair
from tmgraft.smt.phrases.table import MISSING, child
from tmgraft.text.protected import anchor_links
from tmgraft.text.types import Prepared

# Probabilities for pairs of words that the lexicon lacks: any, two that are unexplained, and two that are spelt alike.
ANY, UNEXPLAINED, ALIKE = 1e-6, 0.02, 0.3
# The probability of a word having no link: a function word, and any other.
FUNCTION_ALONE, CONTENT_ALONE = 0.05, 1e-3
COMMON_SHARE, OFTEN = 0.001, 0.3


def align_on_arrival(model: CheckModel, source: Prepared, target: Prepared) -> list[list[int]]:
    sides = model.encode([(source.words, target.words)])
    forward, backward = _probabilities(model.lexicon, sides[0].rows, sides[1].rows)
    is_content = [
        content_words(stems, side.rows) & ~_are_auxiliaries(stems[side.rows["stems"][:, 0]])
        for stems, side in zip(model.lexicon[:2], sides, strict=True)
    ]
    is_left = [
        own & ~np.any(found.is_rendered, axis=1) for own, found in zip(is_content, model.evidence(sides), strict=True)
    ]
    if is_left[0].any() and is_left[1].any():  # their old links to function words are accidents, and must not compete
        is_accident = np.outer(is_left[0], ~is_content[1]) | np.outer(~is_content[0], is_left[1])
        forward[is_accident] = backward[is_accident] = 0
    floor = np.where(np.outer(is_left[0], is_left[1]), UNEXPLAINED, ANY)
    floor[np.equal.outer(sides[0].rows["spelling"], sides[1].rows["spelling"])] = ALIKE
    alone = [np.where(own, CONTENT_ALONE, FUNCTION_ALONE) for own in is_content]
    matrices = np.vstack([forward, alone[1]]), np.vstack([backward.T, alone[0]])
    return align_pair(*matrices, floor, anchor_links(source, target))


def _are_auxiliaries(stems: Array) -> Array:
    """Such as "werden": long enough for content, but common, and often without a counterpart."""
    return np.asarray((stems["share"] > COMMON_SHARE) & (stems["unrendered"] > OFTEN))


def word_probabilities(model: CheckModel, source: Sequence[str], target: Sequence[str]) -> tuple[Array, Array]:
    """P(target j|source i) and P(source i|target j)."""
    sides = model.encode([(source, target)])
    return _probabilities(model.lexicon, sides[0].rows, sides[1].rows)


def content_words(stems: Array, words: Array) -> Array:
    """Of WORD records. A sign that the memory lacks is told from a word by its length."""
    first = words["stems"][:, 0]
    return np.asarray(stems["is_content"][first] & ((first != UNSEEN) | (words["characters"] > 1)))


@kernel
def _probabilities(lexicon: StemLexicon, source: Array, target: Array) -> tuple[Array, Array]:
    """P(target j|source i) and P(source i|target j), both at [i, j]: the best of any two of their stems."""
    forward, backward = np.zeros((len(source), len(target))), np.zeros((len(source), len(target)))
    for i in range(len(source)):
        for j in range(len(target)):
            for one in source[i].stems[: source[i].parts]:
                for other in target[j].stems[: target[j].parts]:
                    entry = (
                        MISSING if one == UNSEEN else child(lexicon.partners, lexicon.first, int64(one), int64(other))
                    )
                    if entry != MISSING:
                        weight = link_weight(float(lexicon.links[entry].linked), float(lexicon.links[entry].met))
                        forward[i, j] = max(forward[i, j], weight / lexicon.source[one].total)
                        backward[i, j] = max(backward[i, j], weight / lexicon.target[other].total)
    return forward, backward
