"""A back-off language model as one hash table, queried a word at a time from an integer state.

It does not use `core/kernels/hash_table.py`: its slots are the model's states, and their places are part of the format.
"""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, lean_kernel
from tmgraft.formats.arrays import load_arrays, load_json, save_arrays, save_json

SPECIAL_WORDS = ["<unk>", "<s>", "</s>"]
UNKNOWN, START, END = 0, 1, 2
EMPTY_STATE = 0
FREE = -1

# Node 0 is the empty context and node 1 + w is the word w; longer n-grams are hashed into the nodes after those.
# A node is a state if it can affect the next word: if it has followers or a back-off weight.
NODE = np.dtype(
    [
        ("context", np.int32),  # the n-gram without its last word, or FREE
        ("last", np.uint32),  # the last word; above that, bit w % 8 is set when some word w extends this n-gram
        ("suffix", np.int32),  # the longest shorter state that ends this n-gram; in the root, the vocabulary's size
        ("cost", np.uint16),  # -ln of the probability, in steps
        ("backoff", np.int16),  # ln of the weight, in steps
    ]
)
# A model that was made elsewhere keeps its scores as they are.
EXACT_NODE = np.dtype([*NODE.descr[:3], ("cost", np.float32), ("backoff", np.float32)])
WORD_BITS = 24
WORD_MASK = (1 << WORD_BITS) - 1
STEP = 1 / 1024


@lean_kernel
def find_slot(nodes: Array, context: int, word: int) -> int:
    """The node that extends a non-empty context by a word, or else the free node where it belongs."""
    first = nodes[0].suffix + 1
    mixed = (np.uint64(context) * np.uint64(0x9E3779B1) + np.uint64(word)) * np.uint64(0x9E3779B97F4A7C15)
    slot = first + int64(((mixed >> np.uint64(32)) * np.uint64(len(nodes) - first)) >> np.uint64(32))
    while nodes[slot].context != FREE and (nodes[slot].context != context or nodes[slot].last & WORD_MASK != word):
        slot = slot + 1 if slot + 1 < len(nodes) else first
    return slot


@lean_kernel
def state_at(nodes: Array, slot: int) -> int:
    return slot if nodes[slot].last > WORD_MASK or nodes[slot].backoff else int64(nodes[slot].suffix)


@lean_kernel
def advance(nodes: Array, state: int, word: int) -> tuple[float, int]:
    """The log probability of a word in a state, and the state after it. Ids past the vocabulary are unknown words."""
    if word >= nodes[0].suffix:
        word = UNKNOWN
    steps = 0
    while state != EMPTY_STATE:
        if (nodes[state].last >> (WORD_BITS + (word & 7))) & 1:
            slot = find_slot(nodes, state, word)
            if nodes[slot].context != FREE:
                return (steps - nodes[slot].cost) * STEP, state_at(nodes, slot)
        steps += nodes[state].backoff
        state = nodes[state].suffix
    return (steps - nodes[word + 1].cost) * STEP, state_at(nodes, word + 1)


@lean_kernel
def _sentence_score(nodes: Array, words: Array) -> float:
    total, state = 0.0, state_at(nodes, int64(START + 1))
    for word in words:
        score, state = advance(nodes, state, word)
        total += score
    return total


def last_words(nodes: Array) -> Array:
    return (nodes["last"] & WORD_MASK).astype(np.int32)


class LanguageModel:
    """An n-gram model over `vocabulary`, which starts with `SPECIAL_WORDS`."""

    def __init__(self, vocabulary: list[str], order: int, nodes: Array) -> None:
        self.vocabulary = vocabulary
        self.order = order
        self.nodes = nodes
        self.ids = dict(zip(vocabulary, range(len(vocabulary)), strict=True))

    @classmethod
    def load(cls, folder: Path) -> LanguageModel:
        header = load_json(folder / "model.json")
        return cls(header["vocabulary"], header["order"], load_arrays(folder, ["nodes"])["nodes"])

    def save(self, folder: Path) -> None:
        save_arrays(folder, {"nodes": self.nodes})
        save_json(folder / "model.json", {"vocabulary": self.vocabulary, "order": self.order})

    @cached_property
    def start_state(self) -> int:
        return state_at(self.nodes, START + 1)

    def id_of(self, word: str) -> int:
        return self.ids.get(word, UNKNOWN)

    def advance(self, state: int, word: int) -> tuple[float, int]:
        return advance(self.nodes, state, word)

    def score(self, words: Iterable[str]) -> float:
        """The natural logarithm of a whole sentence's probability."""
        return _sentence_score(self.nodes, np.array([*map(self.id_of, words), END]))
