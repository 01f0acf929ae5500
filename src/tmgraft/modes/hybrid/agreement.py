"""Reward output n-grams that the nearest pairs' translations hold, by an automaton made for each input.

Its states are those n-grams (Aho and Corasick 1975), so the search pays one look-up a word for all of them.
"""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.core.kernels.hash_table import FREE, find, new_table
from tmgraft.memory.examples import ExampleArrays
from tmgraft.memory.neighbours import Neighbours, edit_table, vote_of
from tmgraft.smt.decoder.automaton import END_SYMBOL, START_SYMBOL
from tmgraft.smt.language_model.model import END, START

ORDER = 4  # as in BLEU
# An n-gram is stale when one of its words renders a source word that the input has changed. `kept` and `stale` earn the
# squared similarity of the nearest pair that has the n-gram, and `shared` the mean similarity of all, by their votes.
AGREEMENT_FEATURES = (
    *(f"kept_{length}" for length in range(1, ORDER + 1)),
    "stale_word",
    "stale_ngram",
    "shared_word",
    "shared_ngram",
    "lifted",  # see `new pairs/fluency.py`
)
STALE, SHARED, LIFTED, WIDTH = ORDER, ORDER + 2, ORDER + 4, len(AGREEMENT_FEATURES)
# The table of transitions grows with the square of the pairs' words, and further pairs have little vote.
MOST_NEIGHBOURS = 6
OTHER_SYMBOL = 0


class Text(NamedTuple):
    """The translations end to end as symbols, with the rank of the pair that each is from and whether it is stale.

    The new pairs' `fragments` come last, with owners from MOST_NEIGHBOURS on.
    """

    symbols: Array
    owners: Array
    stale: Array
    fragments: Array


class States(NamedTuple):
    """`suffixes` has each n-gram without its first word, and `latest` the last pair counted for it."""

    transitions: Array
    features: Array
    suffixes: Array
    latest: Array


@kernel
def agreement_automaton(
    examples: ExampleArrays,
    output_ids: Array,
    words: Array,
    neighbours: Neighbours,
    option_words: Array,
    fragments: Array,
) -> tuple[Array, Array, Array]:
    """The fields of an `Automaton`."""
    text, alphabet, symbols = _text(examples, output_ids, words, neighbours.rows[:MOST_NEIGHBOURS], fragments)
    room = len(text.symbols) * ORDER + 1
    states = States(
        np.empty((room, symbols), np.int32),
        np.zeros((room, WIDTH), np.float32),
        np.zeros(room, np.int32),
        np.full(room, -1, np.int32),
    )
    count = _add_states(states, text, neighbours.similarities[:MOST_NEIGHBOURS], np.zeros(room, np.int32))
    # A state goes where its longest suffix goes, unless it has its own way.
    for state in range(1, count):
        for symbol in range(symbols):
            if not states.transitions[state, symbol]:
                states.transitions[state, symbol] = states.transitions[states.suffixes[state], symbol]
    option_symbols = np.empty(len(option_words), np.int32)
    for position in range(len(option_words)):
        symbol = alphabet[find(alphabet, int64(option_words[position]))].value
        option_symbols[position] = OTHER_SYMBOL if symbol == FREE else symbol
    return option_symbols, states.transitions[:count], states.features[:count]


@kernel
def _text(
    examples: ExampleArrays, output_ids: Array, words: Array, rows: Array, fragments: Array
) -> tuple[Text, Array, int]:
    """The text, a hash table from output ids to its symbols, and their number."""
    size = len(fragments)
    for row in rows:
        size += examples.first_target[row + 1] - examples.first_target[row] + 2
    text = Text(np.empty(size, np.int32), np.empty(size, np.int32), np.zeros(size, np.bool_), fragments)
    place = 0
    for rank, row in enumerate(rows):
        kept = _kept_words(words, examples.source[examples.first_source[row] : examples.first_source[row + 1]])
        for link in range(examples.first_link[row], examples.first_link[row + 1]):
            text.stale[place + 1 + examples.links[link, 1]] |= not kept[examples.links[link, 0]]
        text.symbols[place], text.owners[place], place = START, rank, place + 1
        for word in examples.target[examples.first_target[row] : examples.first_target[row + 1]]:
            text.symbols[place], text.owners[place], place = output_ids[word], rank, place + 1
        text.symbols[place], text.owners[place], place = END, rank, place + 1
    for adapted in fragments:
        text.symbols[place], text.owners[place], place = adapted.word, MOST_NEIGHBOURS + adapted.fragment, place + 1
    alphabet, symbols = new_table(size + 2), END_SYMBOL + 1
    for word, symbol in ((START, START_SYMBOL), (END, END_SYMBOL)):
        entry = alphabet[find(alphabet, int64(word))]
        entry.key, entry.value = word, symbol
    for place in range(size):
        entry = alphabet[find(alphabet, int64(text.symbols[place]))]
        if entry.value == FREE:
            entry.key, entry.value, symbols = text.symbols[place], symbols, symbols + 1
        text.symbols[place] = entry.value
    return text, alphabet, symbols


@lean_kernel
def _add_states(states: States, text: Text, similarities: Array, at: Array) -> int:
    """Add the n-grams, shortest first, and return the number of states. `at` has the latest one from each start."""
    transitions, features, votes, count = states.transitions, states.features, 1e-9, 1
    for similarity in similarities:
        votes += vote_of(similarity)
    for symbol in range(transitions.shape[1]):
        transitions[0, symbol] = 0
    for length in range(1, ORDER + 1):
        first_new, longer = count, int(length > 1)
        for start in range(len(text.symbols) - length + 1):
            last, owner = start + length - 1, text.owners[start]
            if owner != text.owners[last]:
                continue
            if transitions[at[start], text.symbols[last]] < first_new:
                transitions[at[start], text.symbols[last]], states.suffixes[count] = count, at[start + 1]
                count += 1
            state = at[start] = transitions[at[start], text.symbols[last]]
            if owner >= MOST_NEIGHBOURS:
                features[state, LIFTED] = text.fragments[last - len(text.symbols)].lifts[length - 1]
                continue
            similarity, is_stale = similarities[owner], False
            for position in range(start, last + 1):
                is_stale |= text.stale[position]
            column = STALE + longer if is_stale else length - 1
            features[state, column] = max(features[state, column], similarity**2)
            if states.latest[state] != owner:
                features[state, SHARED + longer] += similarity * vote_of(similarity) / votes
                states.latest[state] = owner
        for state in range(first_new, count):
            if features[state, length - 1] > 0:  # what any pair keeps is not stale
                features[state, STALE + longer] = 0
            for column in range(WIDTH):  # a state earns what its suffixes earn too
                features[state, column] += features[states.suffixes[state], column]
            for symbol in range(transitions.shape[1]):
                transitions[state, symbol] = 0
    return count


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
