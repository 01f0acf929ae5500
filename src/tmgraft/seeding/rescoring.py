"""Features of whole translations, which reorder the search's n-best list."""

import numpy as np

from tmgraft.formats.arrays import Array
from tmgraft.kernel import kernel, lean_kernel
from tmgraft.seeding.examples import ExampleArrays
from tmgraft.seeding.neighbours import edit_table
from tmgraft.smt.decoder.options import Options
from tmgraft.smt.decoder.search import MIXER, NONE

RESCORING_FEATURES = (
    "edits_to_best",  # word edits from the nearest pair's translation, times its likeness to the fourth power
    "edits_to_near",  # the same, averaged over the nearest few
    "length_gap",  # distance from the length that the nearest pair suggests
    "repeats",  # 2- to 4-grams that occur again; the search's n-gram features would reward them twice
    "consensus",  # n-grams that the rest of the list agrees on (DeNero, Chiang and Knight 2009)
    "length",
)
EDITS_TO_BEST, EDITS_TO_NEAR, LENGTH_GAP, REPEATS, CONSENSUS, LENGTH, WIDTH = range(7)
NEAR, ORDER, POSTERIOR_SCALE = 3, 4, 0.7
NGRAM = np.dtype([("key", np.int64), ("posterior", np.float32), ("latest", np.int32)])


@kernel
def rescoring_features(
    options: Options,
    paths: Array,
    scores: Array,
    examples: ExampleArrays,
    output_ids: Array,
    rows: Array,
    likenesses: Array,
) -> Array:
    count, size = paths.shape
    offsets, longest = np.zeros(count + 1, np.int64), 0
    for rank in range(count):
        length = 0
        for index in paths[rank]:
            length += options.rows[index].word_count if index != NONE else 0
        offsets[rank + 1], longest = offsets[rank] + length, max(longest, length)
    words, place = np.empty(offsets[count], np.int32), 0
    for rank in range(count):
        for index in paths[rank]:
            for offset in range(options.rows[index].word_count if index != NONE else 0):
                words[place], place = options.words[options.rows[index].first_word + offset], place + 1

    features, near, total = np.zeros((count, WIDTH)), min(NEAR, len(rows)), 1e-9
    for rank in range(count):
        features[rank, LENGTH] = offsets[rank + 1] - offsets[rank]
    for neighbour in range(near):
        total += likenesses[neighbour] ** 4
    for neighbour in range(near):
        row, weight = rows[neighbour], likenesses[neighbour] ** 4
        stored = np.empty(examples.first_target[row + 1] - examples.first_target[row], np.int32)
        for position in range(len(stored)):
            stored[position] = output_ids[examples.target[examples.first_target[row] + position]]
        expected = len(stored) + size - (examples.first_source[row + 1] - examples.first_source[row])
        table = np.empty((longest + 1, len(stored) + 1), np.int32)
        for rank in range(count):
            own = words[offsets[rank] : offsets[rank + 1]]
            edits = edit_table(own, stored, table)
            features[rank, EDITS_TO_NEAR] += edits * weight * likenesses[neighbour] / total
            if neighbour == 0:
                features[rank, EDITS_TO_BEST], features[rank, LENGTH_GAP] = (
                    edits * weight,
                    abs(len(own) - expected) * weight,
                )
    slots = 64
    while slots < 2 * ORDER * len(words):
        slots *= 2
    _add_ngram_features(words, offsets, scores, np.zeros(slots, NGRAM), features)
    return features


@lean_kernel
def _add_ngram_features(words: Array, offsets: Array, scores: Array, ngrams: Array, features: Array) -> None:
    """The first pass sums each n-gram's posterior and the second reads it. A repeat counts as another n-gram."""
    count, total = len(scores), 0.0
    for rank in range(count):
        total += np.exp(POSTERIOR_SCALE * (scores[rank] - scores[0]))
    for turn in range(2 * count):
        rank = turn % count
        posterior = np.exp(POSTERIOR_SCALE * (scores[rank] - scores[0])) / total
        for start in range(offsets[rank], offsets[rank + 1]):
            prefix = 0
            for last in range(start, min(start + ORDER, offsets[rank + 1])):
                key = prefix = (prefix + words[last] + 1) * MIXER
                slot = (key >> 40) & (len(ngrams) - 1)
                while ngrams[slot].key and (ngrams[slot].key != key or ngrams[slot].latest == turn + 1):
                    if ngrams[slot].key == key:
                        features[rank, REPEATS] += turn < count and last > start and key == prefix
                        key += 1
                    slot = (slot + 1) & (len(ngrams) - 1)
                ngrams[slot].key, ngrams[slot].latest = key, turn + 1
                if turn < count:
                    ngrams[slot].posterior += posterior
                else:
                    features[rank, CONSENSUS] += (ngrams[slot].posterior - 0.5) / ORDER
