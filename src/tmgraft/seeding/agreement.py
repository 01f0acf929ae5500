"""Reward output n-grams that the nearest pairs' translations hold, by an automaton made for each input."""

import numpy as np

from tmgraft.formats.arrays import Array
from tmgraft.kernel import kernel
from tmgraft.seeding.examples import ExampleArrays
from tmgraft.seeding.neighbours import edit_table
from tmgraft.smt.decoder.automaton import END_SYMBOL, START_SYMBOL

ORDER = 4
# An n-gram is stale when one of its words renders a source word that the input has changed.
AGREEMENT_FEATURES = (
    *(f"kept_{length}" for length in range(1, ORDER + 1)),
    "stale_word",
    "stale_ngram",
    "shared_word",
    "shared_ngram",
)
STALE, SHARED, WIDTH = ORDER, ORDER + 2, len(AGREEMENT_FEATURES)
MOST_NEIGHBOURS = 6


@kernel
def agreement_automaton(
    examples: ExampleArrays, output_ids: Array, words: Array, rows: Array, likenesses: Array, option_words: Array
) -> tuple[Array, Array, Array]:
    """The fields of an `Automaton` whose states are the translations' n-grams (Aho and Corasick 1975)."""
    rows, size, slots = rows[:MOST_NEIGHBOURS], 0, 64
    for row in rows:
        size += examples.first_target[row + 1] - examples.first_target[row] + 2
    while slots < 4 * size:
        slots *= 2
    # The translations end to end as symbols, with the pair that each comes from and whether it is stale.
    text, owners, stale = np.empty(size, np.int32), np.empty(size, np.int32), np.zeros(size, np.bool_)
    known, numbers, symbols, place = np.full(slots, -1, np.int32), np.zeros(slots, np.int32), END_SYMBOL + 1, 0
    for neighbour, row in enumerate(rows):
        kept = _kept_words(words, examples.source[examples.first_source[row] : examples.first_source[row + 1]])
        for link in range(examples.first_link[row], examples.first_link[row + 1]):
            stale[place + 1 + examples.links[link, 1]] |= not kept[examples.links[link, 0]]
        text[place], owners[place], place = START_SYMBOL, neighbour, place + 1
        for word in examples.target[examples.first_target[row] : examples.first_target[row + 1]]:
            slot = _slot(known, output_ids[word])
            if known[slot] < 0:
                known[slot], numbers[slot], symbols = output_ids[word], symbols, symbols + 1
            text[place], owners[place], place = numbers[slot], neighbour, place + 1
        text[place], owners[place], place = END_SYMBOL, neighbour, place + 1

    transitions = np.empty((size * ORDER + 1, symbols), np.int32)
    features, latest = np.zeros((size * ORDER + 1, WIDTH), np.float32), np.full(size * ORDER + 1, -1, np.int32)
    suffixes, at = np.zeros(size * ORDER + 1, np.int32), np.zeros(size + 1, np.int32)
    total, states = 1e-9, 1
    for neighbour in range(len(rows)):
        total += likenesses[neighbour] ** 4
    for symbol in range(symbols):
        transitions[0, symbol] = 0
    for length in range(1, ORDER + 1):
        first_new, longer = states, int(length > 1)
        for start in range(size - length + 1):
            last = start + length - 1
            if owners[start] != owners[last]:
                continue
            if transitions[at[start], text[last]] < first_new:
                transitions[at[start], text[last]], suffixes[states] = states, at[start + 1]
                states += 1
            state, likeness, is_stale = transitions[at[start], text[last]], likenesses[owners[start]], False
            at[start] = state
            for position in range(start, last + 1):
                is_stale |= stale[position]
            column = STALE + longer if is_stale else length - 1
            features[state, column] = max(features[state, column], likeness**2)
            if latest[state] != owners[start]:
                features[state, SHARED + longer] += likeness**5 / total
                latest[state] = owners[start]
        # A state earns what its suffixes earn too, and goes where its longest suffix goes unless it has its own way.
        for state in range(first_new, states):
            if features[state, length - 1] > 0:
                features[state, STALE + longer] = 0
            for column in range(WIDTH):
                features[state, column] += features[suffixes[state], column]
            for symbol in range(symbols):
                transitions[state, symbol] = 0
    for state in range(1, states):
        for symbol in range(symbols):
            if not transitions[state, symbol]:
                transitions[state, symbol] = transitions[suffixes[state], symbol]
    option_symbols = np.empty(len(option_words), np.int32)
    for position in range(len(option_words)):
        option_symbols[position] = numbers[_slot(known, option_words[position])]
    return option_symbols, transitions[:states], features[:states]


@kernel
def _slot(known: Array, word: int) -> int:
    slot = (word * 40503 >> 3) & (len(known) - 1)
    while known[slot] >= 0 and known[slot] != word:
        slot = (slot + 1) & (len(known) - 1)
    return slot


@kernel
def _kept_words(words: Array, stored: Array) -> Array:
    """Which stored words the shortest edit to the input leaves alone."""
    table, kept = np.empty((len(words) + 1, len(stored) + 1), np.int32), np.zeros(len(stored), np.bool_)
    edit_table(words, stored, table)
    i, j = len(words), len(stored)
    while i and j:
        if words[i - 1] == stored[j - 1] and table[i, j] == table[i - 1, j - 1]:
            kept[j - 1], i, j = True, i - 1, j - 1
        elif table[i, j] == table[i - 1, j] + 1:
            i -= 1
        elif table[i, j] == table[i, j - 1] + 1:
            j -= 1
        else:
            i, j = i - 1, j - 1
    return kept
