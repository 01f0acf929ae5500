"""Extract the new pairs' phrase pairs for one input, and count them in with the phrase table's, as a rebuild would."""

from typing import NamedTuple

import numpy as np

from tmgraft.adaptation.packed_pairs import ABSENT, PackedPairs
from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.core.kernels.hash_table import FREE, find
from tmgraft.smt.decoder.features import (
    DIRECT_LEXICAL,
    DIRECT_PHRASE,
    INVERSE_LEXICAL,
    INVERSE_PHRASE,
    OPTION_FEATURES,
    PHRASE_PENALTY,
    WORD_PENALTY,
)
from tmgraft.smt.decoder.options import LEARNED, OPTION, PHRASE, Options, option_key, option_table
from tmgraft.smt.language_model.model import EMPTY_STATE, advance

LONGEST_PHRASE = 6
# A new pair is most likely from the job at hand, and so counts as this many pairs of the memory.
STRENGTH = 3.0
# As in the table's smoothing: what is taken off each count, and the ln probabilities of an orientation seen once.
DISCOUNT, SEEN_TURN, UNSEEN_TURN = 0.7, np.log(0.6), np.log(0.2)
# For an option: the new pairs that have it, and the last one counted (from 1).
COUNT = np.dtype([("count", np.int32), ("latest", np.int32)])
# For an input span: how often the table and the new pairs have it, and the last new pair counted.
SPAN = np.dtype([("table", np.float32), ("count", np.int32), ("latest", np.int32)])


class Scoring(NamedTuple):
    """The phrase table's entries, the language model's nodes, and the number of words that it was trained on.

    A new pair counts as `strength` pairs of the memory.
    """

    entries: Array
    nodes: Array
    words: float
    strength: float


@kernel
def count_phrases(options: Options, packed: PackedPairs, occurrences: Array, words: Array, scoring: Scoring) -> Options:
    """Change the `options`' probabilities, and give those that they lack, which refer to `occurrences`.

    `words` is the input in the ids of `packed`, ABSENT where it is forced.
    """
    places, old = _places(packed, occurrences, words), len(options.rows)
    rows, counts = np.empty(old + len(places), OPTION), np.zeros(old + len(places), COUNT)
    table, spans = option_table(options, len(places)), np.zeros((len(words), LONGEST_PHRASE + 1), SPAN)
    for index in range(old):
        row = rows[index] = options.rows[index]
        if row.kind == PHRASE and row.stop - row.start <= LONGEST_PHRASE:
            spans[row.start, row.stop - row.start].table += scoring.entries[row.reference].count
    size, word_count = old, 0
    for number, start in places:
        pair = occurrences[number]
        own = packed.target[pair.target_start : pair.target_start + pair.target_length]
        key = option_key(start, start + pair.source_length, own)
        entry = table[find(table, key)]
        if entry.value == FREE:
            entry.key, entry.value, row = key, size, rows[size]
            row.start, row.stop, row.kind, row.reference = start, start + pair.source_length, LEARNED, number
            row.first_word, row.word_count = word_count, pair.target_length
            size, word_count = size + 1, word_count + pair.target_length
        count, span = counts[entry.value], spans[start, pair.source_length]
        count.count, count.latest = count.count + (count.latest != pair.sentence + 1), pair.sentence + 1
        span.count, span.latest = span.count + (span.latest != pair.sentence + 1), pair.sentence + 1
    learned = Options(
        rows[old:size],
        np.zeros((size - old, OPTION_FEATURES), np.float32),
        np.full((size - old, 6), UNSEEN_TURN, np.float32),
        np.empty(word_count, np.int32),
    )
    for index in range(size):
        row = rows[index]
        if row.stop - row.start <= LONGEST_PHRASE and spans[row.start, row.stop - row.start].count:
            span, count = spans[row.start, row.stop - row.start], int64(counts[index].count)
            if index >= old:
                _score(learned, index - old, packed, occurrences[row.reference], count, span, scoring)
            elif row.kind == PHRASE:
                known = float(scoring.entries[row.reference].count)
                _count_in(options.features[index], known, scoring.strength * count, span, scoring.strength)
    return learned


@kernel
def _places(packed: PackedPairs, occurrences: Array, words: Array) -> list[tuple[int, int]]:
    """Each occurrence whose source phrase the input has, with each start of it there."""
    places = []
    for number in range(len(occurrences)):
        first, length = occurrences[number].source_start, int64(occurrences[number].source_length)
        for start in range(len(words) - length + 1 if packed.source[first] != ABSENT else 0):
            shared = 0
            while shared < length and words[start + shared] == packed.source[first + shared] != ABSENT:
                shared += 1
            if shared == length:
                places.append((number, start))
    return places


@lean_kernel
def _score(
    learned: Options, index: int, packed: PackedPairs, pair: np.record, count: int, span: np.record, scoring: Scoring
) -> None:
    """The language model tells about how often the memory has the target phrase."""
    values, first, state, total = learned.features[index], learned.rows[index].first_word, int64(EMPTY_STATE), 0.0
    for offset, word in enumerate(packed.target[pair.target_start : pair.target_start + pair.target_length]):
        score, state = advance(scoring.nodes, state, int64(word))
        learned.words[first + offset], total = word, total + score
        values[DIRECT_LEXICAL] += packed.target_features[pair.target_start + offset].lexical
    for position in range(pair.source_start, pair.source_start + pair.source_length):
        values[INVERSE_LEXICAL] += packed.source_features[position].lexical
    kept = scoring.strength * (count - DISCOUNT)
    values[INVERSE_PHRASE] = np.log(kept / (scoring.strength * count + scoring.words * np.exp(total)))
    values[DIRECT_PHRASE] = np.log(kept / (span.table + scoring.strength * span.count))
    values[PHRASE_PENALTY], values[WORD_PENALTY] = 1, -float(pair.target_length)
    learned.reordering[index, pair.previous] = learned.reordering[index, 3 + pair.next] = SEEN_TURN


@lean_kernel
def _count_in(values: Array, own: float, adapted: float, span: np.record, strength: float) -> None:
    """`own` is the table's count of this option, and `adapted` the new pairs'."""
    values[INVERSE_PHRASE] += np.log((own + adapted) / (own + adapted * np.exp(values[INVERSE_PHRASE])))
    direct = span.table * np.exp(values[DIRECT_PHRASE])
    values[DIRECT_PHRASE] = np.log((direct + adapted) / (span.table + strength * span.count))
