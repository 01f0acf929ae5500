"""Lay n-grams and their scores out as the hash table of a `LanguageModel`."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.errors import InputError
from tmgraft.core.kernels.compiler import int64, lean_kernel
from tmgraft.smt.language_model.model import (
    EMPTY_STATE,
    EXACT_NODE,
    FREE,
    NODE,
    STEP,
    WORD_BITS,
    WORD_MASK,
    LanguageModel,
    find_slot,
    state_at,
)

SLOTS_PER_NGRAM = 1.3


class ScoredLevel(NamedTuple):
    """The n-grams of one length; `prefix` indexes the level below. The first level lists the vocabulary in order."""

    prefix: Array
    word: Array
    probability: Array
    backoff: Array


def binarise(vocabulary: list[str], levels: Sequence[ScoredLevel], is_exact: bool = False) -> LanguageModel:
    if len(vocabulary) > WORD_MASK:
        raise InputError(f"The target text has over {WORD_MASK:,} different words. Build from less of it.")
    hashed = int(sum(len(level.word) for level in levels[1:]) * SLOTS_PER_NGRAM) + 1
    nodes = np.zeros(1 + len(vocabulary) + hashed, EXACT_NODE if is_exact else NODE)
    nodes["context"] = FREE
    nodes["suffix"][0] = len(vocabulary)
    placed = [np.array([EMPTY_STATE], np.int32)]
    for level in levels:
        slots = np.empty(len(level.word), np.int32)
        costs, backoffs = (
            _in_steps(-level.probability, nodes.dtype["cost"]),
            _in_steps(level.backoff, nodes.dtype["backoff"]),
        )
        _insert(nodes, placed[-1][level.prefix], level.word.astype(np.int32), costs, backoffs, slots)
        placed.append(slots)
    for slots in placed[2:]:
        _skip_to_states(nodes, slots)
    return LanguageModel(vocabulary, len(levels), nodes)


def _in_steps(logs: Array, dtype: np.dtype[Any]) -> Array:
    steps = logs / STEP
    return (steps if dtype.kind == "f" else np.rint(steps).clip(np.iinfo(dtype).min, np.iinfo(dtype).max)).astype(dtype)


@lean_kernel
def _insert(nodes: Array, contexts: Array, words: Array, costs: Array, backoffs: Array, slots: Array) -> None:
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
        node, slots[row] = nodes[slot], slot
        node.context, node.last, node.suffix, node.cost, node.backoff = context, word, suffix, costs[row], backoffs[row]
        nodes[context].last |= 1 << (WORD_BITS + (word & 7))


@lean_kernel
def _skip_to_states(nodes: Array, slots: Array) -> None:
    for slot in slots:
        nodes[slot].suffix = state_at(nodes, int64(nodes[slot].suffix))
