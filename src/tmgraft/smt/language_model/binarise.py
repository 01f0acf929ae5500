"""Lay n-grams and their scores out as the hash table of a `LanguageModel`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, lean_kernel
from tmgraft.smt.language_model.model import EMPTY_STATE, FREE, NODE, LanguageModel, find_slot

SLOTS_PER_NGRAM = 1.4


class ScoredLevel(NamedTuple):
    """The n-grams of one length; `prefix` indexes the level below. The first level lists the vocabulary in order."""

    prefix: Array
    word: Array
    probability: Array
    backoff: Array


def binarise(vocabulary: list[str], levels: Sequence[ScoredLevel]) -> LanguageModel:
    hashed = int(sum(len(level.word) for level in levels[1:]) * SLOTS_PER_NGRAM) + 1
    nodes = np.zeros(1 + len(vocabulary) + hashed, NODE)
    nodes["context"] = FREE
    nodes["word"][0] = len(vocabulary)
    placed = [np.array([EMPTY_STATE], np.int32)]
    for level in levels:
        slots = np.empty(len(level.word), np.int32)
        _insert(nodes, placed[-1][level.prefix], level.word.astype(np.int32), slots)
        nodes["probability"][slots] = level.probability
        nodes["backoff"][slots] = level.backoff
        placed.append(slots)
    for slots in placed[1:]:
        matters = (nodes["followers"][slots] != 0) | (nodes["backoff"][slots] != 0)
        nodes["state"][slots] = np.where(matters, slots, nodes["state"][nodes["suffix"][slots]])
    return LanguageModel(vocabulary, len(levels), nodes)


@lean_kernel
def _insert(nodes: Array, contexts: Array, words: Array, slots: Array) -> None:
    for row in range(len(words)):
        context, word = int64(contexts[row]), int64(words[row])
        slot, suffix = word + 1, EMPTY_STATE
        if context != EMPTY_STATE:
            slot, suffix = find_slot(nodes, context, word), word + 1
            shorter = int64(nodes[context].suffix)
            while shorter != EMPTY_STATE:
                found = find_slot(nodes, shorter, word)
                if nodes[found].context != FREE:
                    suffix = found
                    break
                shorter = nodes[shorter].suffix
        nodes[slot].context, nodes[slot].word, nodes[slot].suffix = context, word, suffix
        nodes[context].followers |= 1 << (word & 63)
        slots[row] = slot
