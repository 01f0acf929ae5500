"""Where an input differs from a stored source, and which words of its translation must therefore go."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from tmgraft.checks.model import CheckModel
from tmgraft.memory.stored import Stored

# A function word whose links weigh less than this on average, such as "that", may be added without any edit.
LOOSE = 0.5
# A function word is more than this share of all stems, and a word that the lexicon can place less than that.
FUNCTION_SHARE, PLACEABLE_SHARE = 0.002, 0.004


class Edits(NamedTuple):
    """`inputs` has the input position of each stored source word that stays, and `changes` the spans, old and new.

    `stale` has each target word that goes, with a source word that it renders.
    """

    inputs: dict[int, int]
    changes: list[tuple[range, range]]
    stale: dict[int, int]


def find_edits(model: CheckModel, words: Sequence[str], match: Stored) -> Edits:
    old_words, links = match.source.words, match.links
    inputs, changes = _aligned(old_words, words)
    changes = [(old, new) for old, new in changes if old or not _are_dispensable(model, words[new.start : new.stop])]
    stale = _stale_words(model, match, inputs)
    # A word that stays, but whose only translation was a part of one that goes, is translated again with it.
    rendered = {i for i, j in links if j not in stale}
    for number, (old, new) in enumerate(changes):
        orphans = {i for i, j in links if stale.get(j) in old and i in inputs} - rendered
        while old.start - 1 in orphans and inputs.pop(old.start - 1, None) is not None:
            old, new = range(old.start - 1, old.stop), range(new.start - 1, new.stop)
        while old.stop in orphans and inputs.pop(old.stop, None) is not None:
            old, new = range(old.start, old.stop + 1), range(new.start, new.stop + 1)
        changes[number] = old, new
    return Edits(inputs, changes, stale)


def _aligned(stored: Sequence[str], words: Sequence[str]) -> tuple[dict[int, int], list[tuple[range, range]]]:
    inputs: dict[int, int] = {}
    changes: list[tuple[range, range]] = []
    for same, run in groupby(Levenshtein.opcodes(stored, words), lambda step: step.tag == "equal"):
        group = list(run)
        old, new = range(group[0].src_start, group[-1].src_end), range(group[0].dest_start, group[-1].dest_end)
        inputs.update(zip(old, new, strict=True)) if same else changes.append((old, new))
    return inputs, changes


def _are_dispensable(model: CheckModel, words: Sequence[str]) -> bool:
    stems = model.lexicon.source[model.source.encode([words]).rows["stems"][:, 0]]
    is_plain = all(word.isalpha() and word not in model.negations[0].by_first_word for word in words)
    is_loose = stems["total"] < LOOSE * np.array(list(map(model.source.frequency, words)))
    return is_plain and bool(np.all(is_loose & ~stems["is_required"] & (stems["share"] > FUNCTION_SHARE)))


def _stale_words(model: CheckModel, match: Stored, inputs: dict[int, int]) -> dict[int, int]:
    """By the links, unless the lexicon is sure that a content word renders only other words."""
    source, target = match.source.words, match.target.words
    stale = {j: i for i, j in reversed(match.links) if i not in inputs}
    gone = [i for i in range(len(source)) if i not in inputs]
    if not gone:
        return stale
    sides = model.encode([([source[i] for i in own], target) for own in (inputs, *([i] for i in gone))])
    renders = np.any(model.evidence(sides)[1].is_rendered, axis=1).reshape(-1, len(target))
    stems = model.lexicon.target[sides[1].rows["stems"][: len(target), 0]]
    for j in np.flatnonzero(stems["is_content"] & (stems["share"] < PLACEABLE_SHARE)).tolist():
        if renders[0, j] and not renders[1:, j].any():
            stale.pop(j, None)
        elif renders[1:, j].any() and not renders[0, j]:
            stale.setdefault(j, gone[renders[1:, j].argmax()])
    return stale
