"""Translation options: the ways to translate each span of one input."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, offsets_of, take_rows
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.core.kernels.hash_table import find, mix, new_table
from tmgraft.smt.decoder.features import (
    OPTION_FEATURES,
    PHRASE_PENALTY,
    UNKNOWN_WORD,
    UNKNOWN_WORD_SCORE,
    WORD_PENALTY,
)
from tmgraft.smt.phrases.table import MISSING, ROOT, PhraseArrays, child, score_of

# Kinds of option. The first three come from the decoder's phrase tables. WHOLE is a given translation of the input.
PHRASE, REORDERED_PHRASE, BACKGROUND, COPIED, FORCED, WHOLE, GUESSED, LEARNED = range(8)

# `reference` is an entry of a phrase table, or the index of a forced span.
OPTION = np.dtype([(name, np.int32) for name in ("start", "stop", "first_word", "word_count", "kind", "reference")])


class Options(NamedTuple):
    """One row of `rows`, `features` and `reordering` for each option. `words` are ids in the output vocabulary."""

    rows: Array
    features: Array
    reordering: Array
    words: Array


def given_options(kind: int, spans: Sequence[tuple[int, int, Sequence[int]]]) -> Options:
    """Options for (start, stop, words) that no model scores."""
    lengths = [len(words) for _, _, words in spans]
    firsts = offsets_of(lengths).tolist()
    rows = np.array([(*span[:2], firsts[n], lengths[n], kind, n) for n, span in enumerate(spans)], OPTION)
    features = np.zeros((len(spans), OPTION_FEATURES), np.float32)
    features[:, PHRASE_PENALTY], features[:, WORD_PENALTY] = 1, np.negative(lengths)
    words = np.array([word for _, _, words in spans for word in words], np.int32)
    return Options(rows, features, np.zeros((len(spans), 6), np.float32), words)


def join_options(first: Options, second: Options) -> Options:
    # Joining the rows as plain integers is several times quicker than joining records.
    rows = np.concatenate([first.rows.view(np.int32), second.rows.view(np.int32)]).view(OPTION)
    rows["first_word"][len(first.rows) :] += len(first.words)
    return Options(rows, *(np.concatenate(pair) for pair in zip(first[1:], second[1:], strict=True)))


def take_options(options: Options, chosen: Array) -> Options:
    """The options' words must lie end to end, in their order."""
    rows = options.rows[chosen]
    words, offsets = take_rows(options.words, offsets_of(options.rows["word_count"]), chosen)
    rows["first_word"] = offsets[:-1]
    return Options(rows, options.features[chosen], options.reordering[chosen], words)


@lean_kernel
def option_key(start: int, stop: int, words: Array) -> int:
    key = mix(mix(int64(0), start), stop)
    for word in words:
        key = mix(key, int64(word))
    return key


@kernel
def option_table(options: Options, room: int) -> Array:
    """A hash table from each `option_key` to the first option that has it, with room for so many more."""
    table = new_table(len(options.rows) + room)
    for index in range(len(options.rows) - 1, -1, -1):
        row = options.rows[index]
        words = options.words[row.first_word : row.first_word + row.word_count]
        key = option_key(int64(row.start), int64(row.stop), words)
        entry = table[find(table, key)]
        entry.key, entry.value = key, index
    return table


@kernel
def table_options(
    table: PhraseArrays, output_ids: Array, kind: int, source: Array, copies: Array
) -> tuple[Array, Array, Array, Array]:
    """The fields of `Options` for one input, ordered by span.

    `source` has the table's id for each word, or MISSING. A word with no translation of its own is copied as the
    output id in `copies`, unless that is MISSING too.
    """
    size, entries = len(source), table.entries
    count, word_count = size, size
    for start in range(size):
        node = ROOT
        for position in range(start, size):
            node = child(table.node_word, table.first_child, node, source[position])
            if node == MISSING:
                break
            for entry in range(table.first_entry[node], table.first_entry[node + 1]):
                count += 1
                word_count += table.word_counts[entries[entry].shape]
    rows, words = np.empty(count, OPTION), np.empty(word_count, np.int32)
    features, reordering = np.zeros((count, OPTION_FEATURES), np.float32), np.zeros((count, 6), np.float32)

    count, word_count = 0, 0
    for start in range(size):
        node = child(table.node_word, table.first_child, ROOT, source[start])
        if copies[start] != MISSING and (node == MISSING or table.first_entry[node] == table.first_entry[node + 1]):
            row = rows[count]
            row.start, row.stop, row.first_word, row.word_count = start, start + 1, word_count, 1
            row.kind, row.reference, words[word_count] = COPIED, start, copies[start]
            features[count, PHRASE_PENALTY], features[count, WORD_PENALTY] = 1, -1
            features[count, UNKNOWN_WORD] = UNKNOWN_WORD_SCORE
            count, word_count = count + 1, word_count + 1
        stop = start + 1
        while node != MISSING:
            for index in range(table.first_entry[node], table.first_entry[node + 1]):
                row, entry = rows[count], entries[index]
                row.start, row.stop, row.first_word, row.word_count = (
                    start,
                    stop,
                    word_count,
                    table.word_counts[entry.shape],
                )
                row.kind, row.reference = kind, index
                for column in range(4):
                    features[count, column] = score_of(entry.codes[column])
                features[count, PHRASE_PENALTY], features[count, WORD_PENALTY] = 1, -row.word_count
                for column in range(6):
                    reordering[count, column] = table.reordering[entry.reordering, column]
                for offset in range(row.word_count):
                    words[word_count + offset] = output_ids[table.words[entry.first_word + offset]]
                count, word_count = count + 1, word_count + row.word_count
            node = child(table.node_word, table.first_child, node, source[stop]) if stop < size else MISSING
            stop += 1
    return rows[:count], features[:count], reordering[:count], words[:word_count]
