"""A back-off language model as one hash table, queried a word at a time from an integer state.

It does not use `core/kernels/hash_table.py`: its slots are the model's states, and their places are part of the format.
"""

from collections.abc import Iterable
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
# The root's `word` is the vocabulary size. Scores are natural logarithms.
NODE = np.dtype(
    [
        ("context", np.int32),  # the n-gram without its last word, or FREE
        ("word", np.int32),
        ("probability", np.float32),
        ("backoff", np.float32),
        ("suffix", np.int32),  # the longest stored n-gram that ends this one
        ("state", np.int32),  # the longest such n-gram, or this one, that can affect the next word
        ("followers", np.int64),  # bit w % 64 is set when some word w extends this n-gram
    ]
)


@lean_kernel
def find_slot(nodes: Array, context: int, word: int) -> int:
    """The node that extends a non-empty context by a word, or else the free node where it belongs."""
    first = nodes[0].word + 1
    mixed = (np.uint64(context) * np.uint64(0x9E3779B1) + np.uint64(word)) * np.uint64(0x9E3779B97F4A7C15)
    slot = first + int64(((mixed >> np.uint64(32)) * np.uint64(len(nodes) - first)) >> np.uint64(32))
    while nodes[slot].context != FREE and (nodes[slot].context != context or nodes[slot].word != word):
        slot = slot + 1 if slot + 1 < len(nodes) else first
    return slot


@lean_kernel
def advance(nodes: Array, state: int, word: int) -> tuple[float, int]:
    """The log probability of a word in a state, and the state after it. Ids past the vocabulary are unknown words."""
    if word >= nodes[0].word:
        word = UNKNOWN
    score = 0.0
    while state != EMPTY_STATE:
        if (nodes[state].followers >> (word & 63)) & 1:
            node = nodes[find_slot(nodes, state, word)]
            if node.context != FREE:
                return score + node.probability, node.state
        score += nodes[state].backoff
        state = nodes[state].suffix
    return score + nodes[word + 1].probability, nodes[word + 1].state


class LanguageModel:
    """An n-gram model over `vocabulary`, which starts with `SPECIAL_WORDS`."""

    def __init__(self, vocabulary: list[str], order: int, nodes: Array) -> None:
        self.vocabulary = vocabulary
        self.order = order
        self.nodes = nodes
        self.start_state = int(nodes[START + 1]["state"])
        self.ids = dict(zip(vocabulary, range(len(vocabulary)), strict=True))

    @classmethod
    def load(cls, folder: Path) -> "LanguageModel":
        header = load_json(folder / "model.json")
        return cls(header["vocabulary"], header["order"], load_arrays(folder, ["nodes"])["nodes"])

    def save(self, folder: Path) -> None:
        save_arrays(folder, {"nodes": self.nodes})
        save_json(folder / "model.json", {"vocabulary": self.vocabulary, "order": self.order})

    def id_of(self, word: str) -> int:
        return self.ids.get(word, UNKNOWN)

    def advance(self, state: int, word: int) -> tuple[float, int]:
        return advance(self.nodes, state, word)

    def score(self, words: Iterable[str]) -> float:
        """The natural logarithm of a whole sentence's probability."""
        total, state = 0.0, self.start_state
        for word in [*map(self.id_of, words), END]:
            score, state = self.advance(state, word)
            total += score
        return total
