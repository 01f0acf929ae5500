"""Find the stored pairs whose source words are most like the input's."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.core.kernels.heap import HEAP_ENTRY, pop, push
from tmgraft.memory.examples import ExampleArrays, Examples

# Words are looked up rarest first, until this many pairs have been touched.
POSTINGS_BUDGET = 12_000
# So many times as many pairs as are wanted, the best by overlap alone, get an edit distance.
CANDIDATES_PER_NEIGHBOUR = 4
# Only the same words in the same order have similarity 1.
NEARLY_ONE = 0.999


class Neighbours(NamedTuple):
    """Rows of the examples, nearest first, and their similarity to the input from 0 to 1."""

    rows: Array
    similarities: Array

    @property
    def best(self) -> float:
        return float(self.similarities[0]) if len(self.rows) else 0.0


NO_NEIGHBOURS = Neighbours(np.zeros(0, np.int64), np.zeros(0))


def nearest_examples(
    examples: Examples, words: tuple[str, ...], match_ids: Sequence[int], count: int, exclude: frozenset[int]
) -> Neighbours:
    """The best `count` among the pairs in `match_ids` and those that share rare words with the input."""
    given = np.array([row for row in map(examples.row, match_ids) if row is not None], np.int32)
    return Neighbours(*_nearest(examples.arrays, examples.encode(words), given, examples.hidden(exclude), count))


@lean_kernel
def vote_of(similarity: float) -> float:
    """How much a pair counts among others. One very near pair should outweigh a dozen that are half as near."""
    return similarity**4


@lean_kernel
def edit_table(words: Array, stored: Array, table: Array) -> int:
    """Fill in the word edit distance between all prefixes, and return that of the wholes."""
    for i in range(len(words) + 1):
        for j in range(len(stored) + 1):
            if i == 0 or j == 0:
                table[i, j] = i + j
            else:
                replaced = table[i - 1, j - 1] + (words[i - 1] != stored[j - 1])
                table[i, j] = min(replaced, table[i - 1, j] + 1, table[i, j - 1] + 1)
    return table[len(words), len(stored)]


@kernel
def _nearest(examples: ExampleArrays, words: Array, given: Array, hidden: Array, count: int) -> tuple[Array, Array]:
    """Similarity is the mean of word edit similarity and of the overlap of words weighted by their rarity."""
    distinct, size, total = np.empty(len(words), np.int64), 0, 0.0
    unseen = np.log(len(hidden) + 1)
    for position, word in enumerate(words):
        if word < 0:
            total += unseen
        elif not holds(words[:position], word):
            place, size, total = size, size + 1, total + examples.rarity[word]
            while place > 0 and examples.rarity[distinct[place - 1]] < examples.rarity[word]:
                distinct[place], place = distinct[place - 1], place - 1
            distinct[place] = word
    overlap, touched, reached = np.zeros(len(hidden), np.float32), np.empty(len(hidden), np.int32), 0
    for word in distinct[:size]:
        first, stop = examples.first_posting[word], examples.first_posting[word + 1]
        if reached and reached + stop - first > POSTINGS_BUDGET:
            break
        for row in examples.postings[first:stop]:
            if overlap[row] == 0:
                touched[reached], reached = row, reached + 1
            overlap[row] += examples.rarity[word]
    room = count * CANDIDATES_PER_NEIGHBOUR
    heap, held = np.empty(room + len(given) + 1, HEAP_ENTRY), int64(0)
    for row in touched[:reached]:
        rough = -overlap[row] / (total + examples.weight[row])
        if (held < room or rough < heap[0].priority) and not hidden[row] and not holds(given, row):
            held = push(heap, held, rough, int64(row))
            held = pop(heap, held) if held > room else held
    for row in given:
        held = push(heap, held, 0.0, int64(row))

    ranking, ranked = np.empty(held, HEAP_ENTRY), int64(0)
    for index in range(held):
        row = heap[index].item
        stored = examples.source[examples.first_source[row] : examples.first_source[row + 1]]
        edits = edit_table(words, stored, np.empty((len(words) + 1, len(stored) + 1), np.int32))
        shared = 0.0
        for word in distinct[:size]:
            shared += examples.rarity[word] * holds(stored, word)
        similarity = (1 - edits / max(len(words), len(stored))) / 2 + shared / (total + examples.weight[row])
        ranked = push(ranking, ranked, min(similarity, NEARLY_ONE) if edits else 1.0, row)
    rows, similarities = np.empty(min(count, held), np.int64), np.empty(min(count, held))
    for index in range(len(rows)):
        rows[index], similarities[index] = ranking[0].item, ranking[0].priority
        ranked = pop(ranking, ranked)
    return rows, similarities


@lean_kernel
def holds(items: Array, item: int) -> bool:
    for other in items:  # noqa: SIM110 - Numba has no generators in `any`
        if other == item:
            return True
    return False
