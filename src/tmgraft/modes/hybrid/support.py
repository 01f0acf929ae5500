"""Score each option by how the nearest stored pairs translate its span (after Wang, Zong and Su 2013).

The options go into a hash table by span and words. Each stretch that a pair shares with the input is then followed
through the pair's word links to its translations, and those are looked up.
"""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.core.kernels.hash_table import FREE, find
from tmgraft.memory.examples import ExampleArrays
from tmgraft.memory.neighbours import Neighbours, vote_of
from tmgraft.smt.decoder.features import DIRECT_PHRASE
from tmgraft.smt.decoder.options import Options, option_key, option_table
from tmgraft.smt.decoder.search import NONE

SUPPORT_FEATURES = (
    "supported",  # words × the similarity of the nearest pair that has this translation
    "strongly_supported",  # words × that pair's vote
    "contradicted",  # words × how much nearer a pair is that translates the span otherwise
    "local_phrase",  # ln of the direct probability among the nearest pairs, over the table's
    "context",  # similarity for each side on which the pair's next word is the input's too
)
SUPPORTED, STRONGLY_SUPPORTED, CONTRADICTED, LOCAL_PHRASE, CONTEXT, WIDTH = range(len(SUPPORT_FEATURES) + 1)
# A translation may take in so many unlinked words at each edge, enough for a preposition and an article.
MOST_UNLINKED = 2
# The phrase table votes as a pair of similarity 0.38 would, so that distant pairs hardly move its probabilities.
TABLE_VOTE = 0.02
# For an option: the nearest pair that has it, or NONE, and where; the last pair counted; and the votes of them all.
OCCURRENCE = np.dtype(
    [
        ("neighbour", np.int32),
        ("source_start", np.int32),
        ("target_start", np.int32),
        ("latest", np.int32),
        ("votes", np.float64),
    ]
)
# For an input span: the votes of the pairs that hold it, the best similarity, and the last pair counted, from 1.
SPAN = np.dtype([("votes", np.float64), ("similarity", np.float64), ("latest", np.int64)])
# A word's links reach the other side's words `low:high`. `high` is 0 for a word without links.
REACH = np.dtype([("low", np.int64), ("high", np.int64)])


class Pair(NamedTuple):
    """A neighbour's words, the target's in output ids, and the reach of each."""

    rank: int
    similarity: float
    source: Array
    target: Array
    source_reach: Array
    target_reach: Array


class Tally(NamedTuple):
    """`spans` is indexed by start and length."""

    table: Array
    occurrences: Array
    spans: Array
    features: Array


@kernel
def support_features(
    options: Options, examples: ExampleArrays, output_ids: Array, words: Array, neighbours: Neighbours
) -> tuple[Array, Array]:
    """Each option's features and OCCURRENCE. `words` is the input in the examples' ids, negative where it is forced."""
    count, longest = len(options.rows), 0
    table, occurrences = option_table(options, int64(0)), np.zeros(count, OCCURRENCE)
    for index, row in enumerate(options.rows):
        occurrences[index].neighbour = occurrences[index].latest = NONE
        longest = max(longest, row.stop - row.start)
    tally = Tally(table, occurrences, np.zeros((len(words), longest + 1), SPAN), np.zeros((count, WIDTH), np.float32))
    for rank in range(len(neighbours.rows)):
        pair = _pair(examples, output_ids, neighbours, rank)
        for start in range(len(words)):
            for first in range(len(pair.source)):
                if words[start] == pair.source[first]:
                    _count_stretches(tally, pair, words, start, first)
    _finish(tally, options, neighbours.similarities)
    return tally.features, occurrences


@kernel
def _pair(examples: ExampleArrays, output_ids: Array, neighbours: Neighbours, rank: int) -> Pair:
    row = neighbours.rows[rank]
    source = examples.source[examples.first_source[row] : examples.first_source[row + 1]]
    target = np.empty(examples.first_target[row + 1] - examples.first_target[row], np.int32)
    for position in range(len(target)):
        target[position] = output_ids[examples.target[examples.first_target[row] + position]]
    reaches = np.zeros(len(source), REACH), np.zeros(len(target), REACH)
    for link in range(examples.first_link[row], examples.first_link[row + 1]):
        for side in range(2):
            reach, other = reaches[side][examples.links[link, side]], examples.links[link, 1 - side]
            reach.low, reach.high = min(reach.low, other) if reach.high else other, max(reach.high, other + 1)
    return Pair(rank, neighbours.similarities[rank], source, target, reaches[0], reaches[1])


@lean_kernel
def _count_stretches(tally: Tally, pair: Pair, words: Array, start: int, first: int) -> None:
    """Count each stretch that the input has from `start`, and the pair's source from `first`."""
    shared = 1
    while start + shared < len(words) and first + shared < len(pair.source):
        if words[start + shared] != pair.source[first + shared]:
            break
        shared += 1
    same_before = words[start - 1] == pair.source[first - 1] if start and first else start == first
    for length in range(1, min(shared + 1, tally.spans.shape[1])):
        span = tally.spans[start, length]
        if span.latest != pair.rank + 1:
            span.votes, span.latest = span.votes + vote_of(pair.similarity), pair.rank + 1
            span.similarity = max(span.similarity, pair.similarity)
        same_after = length < shared or (start + length == len(words) and first + length == len(pair.source))
        _count_translations(tally, pair, start, first, length, int64(same_before) + int64(same_after))


@lean_kernel
def _count_translations(tally: Tally, pair: Pair, start: int, first: int, length: int, context: int) -> None:
    """Credit the options that translate a stretch as the pair does, if its links keep it apart from the other words."""
    low, high, reaches = len(pair.target), 0, pair.target_reach
    for position in range(first, first + length):
        if pair.source_reach[position].high:
            low, high = min(low, pair.source_reach[position].low), max(high, pair.source_reach[position].high)
    for position in range(low, high):
        if reaches[position].high and (reaches[position].low < first or reaches[position].high > first + length):
            return
    lowest, highest = low, high
    while lowest > max(low - MOST_UNLINKED, 0) and not reaches[lowest - 1].high:
        lowest -= 1
    while high and highest < min(high + MOST_UNLINKED, len(reaches)) and not reaches[highest].high:
        highest += 1
    for left in range(low, lowest - 1 if high else low, -1):
        for right in range(high, highest + 1):
            index = tally.table[find(tally.table, option_key(start, start + length, pair.target[left:right]))].value
            if index == FREE:
                continue
            occurrence = tally.occurrences[index]
            if occurrence.latest != pair.rank:
                occurrence.latest, occurrence.votes = pair.rank, occurrence.votes + vote_of(pair.similarity)
            if occurrence.neighbour == NONE:
                occurrence.neighbour, occurrence.source_start, occurrence.target_start = pair.rank, first, left
            tally.features[index, CONTEXT] = max(tally.features[index, CONTEXT], context * pair.similarity)


@lean_kernel
def _finish(tally: Tally, options: Options, similarities: Array) -> None:
    for index in range(len(options.rows)):
        row, values, occurrence = options.rows[index], tally.features[index], tally.occurrences[index]
        similarity = similarities[occurrence.neighbour] if occurrence.neighbour != NONE else 0.0
        length = row.stop - row.start
        values[SUPPORTED], values[STRONGLY_SUPPORTED] = length * similarity, length * vote_of(similarity)
        span = tally.spans[row.start, length]
        if span.votes > 0:
            values[CONTRADICTED] = length * (span.similarity - similarity)
            votes = occurrence.votes * np.exp(-options.features[index, DIRECT_PHRASE])
            values[LOCAL_PHRASE] = np.log((votes + TABLE_VOTE) / (span.votes + TABLE_VOTE))
