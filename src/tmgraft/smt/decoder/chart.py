"""Before the search: score each option out of context, rank those of each span, and estimate future scores."""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel
from tmgraft.smt.decoder.automaton import NEUTRAL_STATE, Automaton
from tmgraft.smt.decoder.features import FIRST_OPTION_FEATURE, LANGUAGE_MODEL, REORDERING
from tmgraft.smt.decoder.options import Options
from tmgraft.smt.language_model.model import EMPTY_STATE, advance

IMPOSSIBLE = -1e12

SCORED = np.dtype(
    [
        ("score", np.float64),  # the option's own features, weighted
        ("estimate", np.float64),  # that, plus the language model and the automaton out of context
        ("signature", np.int64),  # equal for options that score the next phrase's orientation alike
        ("reordering", np.float32, 6),  # weighted
        ("start", np.int32),
        ("stop", np.int32),
        ("first_word", np.int32),
        ("word_stop", np.int32),
        ("next_best", np.int32),  # the span's next option, or -1
        ("padding", np.int32),
    ]
)
# After each word of an option read out of context: the state, and the log probability of the words that follow.
ALONE = np.dtype([("rest", np.float32), ("state", np.int32)])


class Chart(NamedTuple):
    """`best[start, length]` is a span's best option or -1, and `future[start, stop]` the estimate for a stretch."""

    scored: Array
    alone: Array
    best: Array
    future: Array
    gains: Array


@kernel
def make_chart(size: int, options: Options, automaton: Automaton, nodes: Array, weights: Array, limit: int) -> Chart:
    rows, features, words = options.rows, options.features, options.words
    gains = np.zeros(len(automaton.features))
    for state in range(len(gains)):
        for column in range(automaton.features.shape[1]):
            weight = weights[FIRST_OPTION_FEATURE + features.shape[1] + column]
            gains[state] += weight * automaton.features[state, column]
    longest = 1
    for index in range(len(rows)):
        longest = max(longest, rows[index].stop - rows[index].start)
    scored, alone = np.empty(len(rows), SCORED), np.empty(len(words), ALONE)
    best = np.full((size + 1, longest + 1), -1, np.int32)

    for index in range(len(rows) - 1, -1, -1):
        row, option = rows[index], scored[index]
        option.start, option.stop = row.start, row.stop
        option.first_word, option.word_stop = row.first_word, row.first_word + row.word_count
        option.score, option.signature = 0, 0
        for column in range(features.shape[1]):
            option.score += weights[FIRST_OPTION_FEATURE + column] * features[index, column]
        for column in range(6):
            option.reordering[column] = weights[REORDERING + column] * options.reordering[index, column]
        for column in range(3, 6):
            option.signature = option.signature * 1_000_003 + int64(option.reordering[column] * 1e5)
        total, gain, state, place = 0.0, 0.0, EMPTY_STATE, NEUTRAL_STATE
        for position in range(option.first_word, option.word_stop):
            probability, state = advance(nodes, state, int64(words[position]))
            total += probability
            alone[position].rest, alone[position].state = -total, state
            place = automaton.transitions[place, automaton.symbols[position]]
            gain += gains[place]
        for position in range(option.first_word, option.word_stop):
            alone[position].rest += total
        option.estimate = option.score + weights[LANGUAGE_MODEL] * total + gain
        before, after, rank = -1, best[row.start, row.stop - row.start], 0
        while after >= 0 and scored[after].estimate > option.estimate and rank < limit:
            before, after, rank = after, scored[after].next_best, rank + 1
        option.next_best = after
        if before < 0:
            best[row.start, row.stop - row.start] = index
        elif rank < limit:
            scored[before].next_best = index

    future = np.zeros((size + 1, size + 1))
    for start in range(size - 1, -1, -1):
        for stop in range(start + 1, size + 1):
            future[start, stop] = IMPOSSIBLE
        for length in range(1, min(longest, size - start) + 1):
            index, rank = best[start, length], 1
            if index < 0:
                continue
            for stop in range(start + length, size + 1):
                future[start, stop] = max(future[start, stop], scored[index].estimate + future[start + length, stop])
            while scored[index].next_best >= 0 and rank < limit:
                index, rank = scored[index].next_best, rank + 1
            scored[index].next_best = -1
    return Chart(scored, alone, best, future, gains)
