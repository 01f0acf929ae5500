"""Features of whole translations, which reorder the search's n-best list."""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.core.kernels.hash_table import FREE, find, mix, new_table
from tmgraft.memory.examples import ExampleArrays
from tmgraft.memory.neighbours import Neighbours, edit_table, vote_of
from tmgraft.smt.decoder.options import Options
from tmgraft.smt.decoder.search import NONE

RESCORING_FEATURES = (
    "edits_to_best",  # word edits from the nearest pair's translation, times its vote
    "edits_to_near",  # the edits from the nearest few, times their similarity, averaged by their votes
    "length_gap",  # distance from the length that the nearest pair suggests, times its vote
    "repeats",  # 2- to 4-grams that occur again; the search's n-gram features would reward them twice
    "consensus",  # n-grams that the rest of the list agrees on (DeNero, Chiang and Knight 2009)
    "length",
)
EDITS_TO_BEST, EDITS_TO_NEAR, LENGTH_GAP, REPEATS, CONSENSUS, LENGTH, WIDTH = range(len(RESCORING_FEATURES) + 1)
ORDER = 4  # as in BLEU
# Each pair costs an edit distance to every translation of the list.
NEAREST_FEW = 3
# Scores are not calibrated probabilities. Flattened by this, more than the first few translations count.
POSTERIOR_SCALE = 0.7
# An n-gram gains if more than half of the list's probability has it, and otherwise loses.
MAJORITY = 0.5
# `latest` is the last turn in which an n-gram was met.
NGRAM = np.dtype([("posterior", np.float32), ("latest", np.int32)])
# No word has this id, so a key that goes on with it stands for the same n-gram, met once more in one translation.
AGAIN = -2


@kernel
def rescoring_features(
    options: Options, paths: Array, scores: Array, examples: ExampleArrays, output_ids: Array, neighbours: Neighbours
) -> Array:
    words, offsets = _words_of(options, paths)
    features, longest, votes = np.zeros((len(paths), WIDTH)), 0, 1e-9
    for rank in range(len(paths)):
        features[rank, LENGTH] = offsets[rank + 1] - offsets[rank]
        longest = max(longest, offsets[rank + 1] - offsets[rank])
    for similarity in neighbours.similarities[:NEAREST_FEW]:
        votes += vote_of(similarity)
    for neighbour, row in enumerate(neighbours.rows[:NEAREST_FEW]):
        similarity = neighbours.similarities[neighbour]
        stored = np.empty(examples.first_target[row + 1] - examples.first_target[row], np.int32)
        for position in range(len(stored)):
            stored[position] = output_ids[examples.target[examples.first_target[row] + position]]
        expected = len(stored) + paths.shape[1] - (examples.first_source[row + 1] - examples.first_source[row])
        table, vote = np.empty((longest + 1, len(stored) + 1), np.int32), vote_of(similarity)
        for rank in range(len(paths)):
            edits = edit_table(words[offsets[rank] : offsets[rank + 1]], stored, table)
            features[rank, EDITS_TO_NEAR] += edits * vote * similarity / votes
            if neighbour == 0:
                features[rank, EDITS_TO_BEST] = edits * vote
                features[rank, LENGTH_GAP] = abs(features[rank, LENGTH] - expected) * vote
    room = ORDER * len(words)
    _add_ngram_features(words, offsets, scores, new_table(room), np.zeros(room, NGRAM), features)
    return features


@kernel
def _words_of(options: Options, paths: Array) -> tuple[Array, Array]:
    """The translations end to end, and their offsets."""
    offsets = np.zeros(len(paths) + 1, np.int64)
    for rank in range(len(paths)):
        offsets[rank + 1] = offsets[rank]
        for index in paths[rank]:
            offsets[rank + 1] += options.rows[index].word_count if index != NONE else 0
    words, place = np.empty(offsets[-1], np.int32), 0
    for rank in range(len(paths)):
        for index in paths[rank]:
            for offset in range(options.rows[index].word_count if index != NONE else 0):
                words[place], place = options.words[options.rows[index].first_word + offset], place + 1
    return words, offsets


@lean_kernel
def _add_ngram_features(
    words: Array, offsets: Array, scores: Array, table: Array, ngrams: Array, features: Array
) -> None:
    """The first pass sums each n-gram's posterior and the second reads it. A repeat counts as another n-gram."""
    count, total, known = len(scores), 0.0, 0
    for rank in range(count):
        total += np.exp(POSTERIOR_SCALE * (scores[rank] - scores[0]))
    for turn in range(2 * count):
        rank = turn % count
        posterior = np.exp(POSTERIOR_SCALE * (scores[rank] - scores[0])) / total
        for start in range(offsets[rank], offsets[rank + 1]):
            prefix = int64(0)
            for last in range(start, min(start + ORDER, offsets[rank + 1])):
                key = prefix = mix(prefix, int64(words[last]))
                slot = find(table, key)
                while table[slot].value != FREE and ngrams[table[slot].value].latest == turn:
                    key = mix(key, int64(AGAIN))
                    slot = find(table, key)
                if table[slot].value == FREE:
                    table[slot].key, table[slot].value, known = key, known, known + 1
                ngram = ngrams[table[slot].value]
                ngram.latest = turn
                if turn < count:
                    ngram.posterior += posterior
                    features[rank, REPEATS] += last > start and key != prefix
                else:
                    features[rank, CONSENSUS] += (ngram.posterior - MAJORITY) / ORDER
