"""Find the stored pairs whose source words are most like the input's."""

import numpy as np

from tmgraft.formats.arrays import Array
from tmgraft.kernel import int64, kernel, lean_kernel
from tmgraft.seeding.examples import ExampleArrays
from tmgraft.smt.decoder.heap import HEAP_ENTRY, pop, push

# Words are looked up rarest first, until this many pairs have been touched.
POSTINGS_BUDGET = 12_000
CANDIDATES_PER_NEIGHBOUR = 4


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
def find_neighbours(
    examples: ExampleArrays, words: Array, given: Array, hidden: Array, count: int
) -> tuple[Array, Array]:
    """The best `count` of the `given` rows and of those that share rare words, with their likeness, best first.

    Likeness, from 0 to 1, is the mean of word edit similarity and of the overlap of words weighted by their rarity.
    """
    distinct, size, total = np.empty(len(words), np.int64), 0, 0.0
    unseen = np.log(len(hidden) + 1)
    for position, word in enumerate(words):
        if word < 0:
            total += unseen
        elif not _holds(words[:position], word):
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
        if (held < room or rough < heap[0].priority) and not hidden[row] and not _holds(given, row):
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
            shared += examples.rarity[word] * _holds(stored, word)
        likeness = (1 - edits / max(len(words), len(stored))) / 2 + shared / (total + examples.weight[row])
        ranked = push(ranking, ranked, min(likeness, 0.999) if edits else 1.0, row)
    rows, likenesses = np.empty(min(count, held), np.int64), np.empty(min(count, held))
    for index in range(len(rows)):
        rows[index], likenesses[index] = ranking[0].item, ranking[0].priority
        ranked = pop(ranking, ranked)
    return rows, likenesses


@lean_kernel
def _holds(items: Array, item: int) -> bool:
    for other in items:  # noqa: SIM110 - Numba has no generators in `any`
        if other == item:
            return True
    return False
