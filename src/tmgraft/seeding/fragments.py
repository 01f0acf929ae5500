"""Let the nearest stored pairs compete with the phrase table.

Their phrase pairs and sub-trees that fit the input become options, and every option is scored by how those pairs
translate its span (after Wang, Zong and Su 2013).
"""

from typing import NamedTuple

import numpy as np

from tmgraft.formats.arrays import Array
from tmgraft.kernel import int64, kernel, lean_kernel
from tmgraft.seeding.examples import ExampleArrays
from tmgraft.smt.decoder.features import OPTION_FEATURES, PHRASE_PENALTY, WORD_PENALTY
from tmgraft.smt.decoder.options import FRAGMENT, OPTION, PHRASE, Options
from tmgraft.smt.decoder.search import MIXER, NONE
from tmgraft.smt.phrases.table import PhraseArrays

FRAGMENT_FEATURES = (
    "supported",  # words × the likeness of the best pair that has this translation
    "strongly_supported",  # the same with likeness to the fourth power
    "contradicted",  # words × how much nearer a pair is that translates the span otherwise
    "local_phrase",  # ln of the direct probability among the nearest pairs, over the table's
    "context",  # likeness for each side on which the pair's next word is the input's too
    "sub_tree",  # likeness, where the treebank links these very spans
    "fragment",  # not in the phrase table
    "seen_once",
    "unlinked_source",
    "unlinked_target",
    "graft",  # for the whole output of `xml`: a constant, its forced words, and those times the likeness
    "graft_words",
    "graft_likeness",
    "patch",  # the same for the patched stored translation
    "patch_words",
    "patch_likeness",
)
SUPPORTED, STRONG, CONTRADICTED, LOCAL, CONTEXT, SUB_TREE, NEW, SEEN_ONCE, UNLINKED_SOURCE, UNLINKED_TARGET = range(
    OPTION_FEATURES, OPTION_FEATURES + 10
)
WIDTH = OPTION_FEATURES + len(FRAGMENT_FEATURES)
# Longer fragments must reach to within `SLACK` words of both ends of the stretch that the input shares.
SHORT_FRAGMENT, SLACK, MOST_UNLINKED = 7, 2, 2
MOST_FRAGMENTS, FRAGMENT_WORDS = 2000, 20_000
# The table counts for as much as a pair with this weight, and a fragment is scored as a phrase seen once.
TABLE_WEIGHT, FRAGMENT_LOG_PROBABILITY, IN_ORDER, OUT_OF_ORDER = 0.02, -1.2, -0.5, -1.6

# The nearest stored occurrence of an option. `neighbour` is NONE where there is none.
SUPPORT = np.dtype(
    [
        ("neighbour", np.int32),
        ("source_start", np.int32),
        ("target_start", np.int32),
        ("latest", np.int32),
        ("mass", np.float64),
    ]
)


class Pool(NamedTuple):
    """Options under construction. `sizes` holds the number of options and of words; `slots` hashes them."""

    options: Options
    support: Array
    keys: Array
    slots: Array
    sizes: Array


@kernel
def add_fragments(
    base: Options,
    table: PhraseArrays,
    examples: ExampleArrays,
    output_ids: Array,
    words: Array,
    marks: Array,
    rows: Array,
    likenesses: Array,
) -> tuple[Array, Array, Array, Array, Array]:
    """The fields of the widened `Options`, and each option's support.

    `words` is the input in the examples' ids, with -1 where a span is forced. `marks` is non-zero for the output ids
    of class words, and gives each class its own number.
    """
    count, room = len(base.rows), len(base.rows) + MOST_FRAGMENTS
    options = Options(
        np.empty(room, OPTION),
        np.empty((room, WIDTH), np.float32),
        np.empty((room, 6), np.float32),
        np.empty(len(base.words) + FRAGMENT_WORDS, np.int32),
    )
    slots = 1024
    while slots <= room:
        slots *= 2
    pool = Pool(
        options,
        np.empty(room, SUPPORT),
        np.empty(room, np.int64),
        np.full(slots, NONE, np.int32),
        np.zeros(2, np.int64),
    )
    _copy_options(base, table, pool)
    # For each input span: the weight of the pairs that hold it, the best likeness, and the last pair counted.
    spans = np.zeros((len(words), len(words) + 1, 3))
    for neighbour in range(len(rows)):
        row = rows[neighbour]
        reach = _link_reach(examples, row)
        _add_pair(pool, examples, output_ids, words, marks, row, neighbour, likenesses[neighbour], reach, spans)
    count = pool.sizes[0]
    for index in range(count):
        option, values, support = options.rows[index], options.features[index], pool.support[index]
        likeness = likenesses[support.neighbour] if support.neighbour != NONE else 0.0
        length, span = option.stop - option.start, spans[option.start, option.stop]
        values[SUPPORTED], values[STRONG] = length * likeness, length * likeness**4
        if span[0] > 0:
            values[CONTRADICTED] = length * (span[1] - likeness)
            values[LOCAL] = np.log((support.mass * np.exp(-values[2]) + TABLE_WEIGHT) / (span[0] + TABLE_WEIGHT))
    return (
        options.rows[:count],
        options.features[:count],
        options.reordering[:count],
        options.words[: pool.sizes[1]],
        pool.support[:count],
    )


@lean_kernel
def _register(pool: Pool, start: int, stop: int, first_word: int, word_count: int) -> int:
    """The option with this span and these words; it is `sizes[0]`, and entered as such, when there is none yet."""
    key = (start * 1024 + stop) * MIXER
    for position in range(first_word, first_word + word_count):
        key = (key + pool.options.words[position] + 1) * MIXER
    slot = (key >> 40) & (len(pool.slots) - 1)
    while pool.slots[slot] != NONE:
        if pool.keys[pool.slots[slot]] == key:
            return pool.slots[slot]
        slot = (slot + 1) & (len(pool.slots) - 1)
    pool.slots[slot], pool.keys[pool.sizes[0]] = pool.sizes[0], key
    return pool.sizes[0]


@lean_kernel
def _start_option(pool: Pool) -> None:
    index = pool.sizes[0]
    for column in range(WIDTH):
        pool.options.features[index, column] = 0
    pool.support[index].neighbour, pool.support[index].latest, pool.support[index].mass = NONE, NONE, 0
    pool.sizes[0] += 1


@lean_kernel
def _copy_options(base: Options, table: PhraseArrays, pool: Pool) -> None:
    options = pool.options
    for position in range(len(base.words)):
        options.words[position] = base.words[position]
    pool.sizes[1] = len(base.words)
    for index in range(len(base.rows)):
        row = base.rows[index]
        _register(pool, int64(row.start), int64(row.stop), int64(row.first_word), int64(row.word_count))
        _start_option(pool)
        options.rows[index] = row
        for column in range(OPTION_FEATURES):
            options.features[index, column] = base.features[index, column]
        for column in range(6):
            options.reordering[index, column] = base.reordering[index, column]
        if row.kind == PHRASE:
            entry, sources, targets = table.entries[row.reference], 0, 0
            options.features[index, SEEN_ONCE] = entry.count == 1
            options.features[index, UNLINKED_SOURCE] = row.stop - row.start
            options.features[index, UNLINKED_TARGET] = row.word_count
            for link in range(entry.first_link, entry.first_link + entry.link_count):
                source, target = 1 << (table.links[link, 0] & 31), 1 << (table.links[link, 1] & 31)
                options.features[index, UNLINKED_SOURCE] -= not sources & source
                options.features[index, UNLINKED_TARGET] -= not targets & target
                sources, targets = sources | source, targets | target


@kernel
def _link_reach(examples: ExampleArrays, row: int) -> Array:
    """At [side, position]: the first word of the other side that a word is linked to, and the one after the last."""
    size = max(
        examples.first_source[row + 1] - examples.first_source[row],
        examples.first_target[row + 1] - examples.first_target[row],
    )
    reach = np.zeros((2, size, 2), np.int64)
    for position in range(size):
        reach[0, position, 0] = reach[1, position, 0] = size
    for link in range(examples.first_link[row], examples.first_link[row + 1]):
        for side in range(2):
            own, other = examples.links[link, side], examples.links[link, 1 - side]
            reach[side, own, 0], reach[side, own, 1] = (
                min(reach[side, own, 0], other),
                max(reach[side, own, 1], other + 1),
            )
    return reach


@lean_kernel
def _add_pair(
    pool: Pool,
    examples: ExampleArrays,
    output_ids: Array,
    words: Array,
    marks: Array,
    row: int,
    neighbour: int,
    likeness: float,
    reach: Array,
    spans: Array,
) -> None:
    source_base, target_base = examples.first_source[row], examples.first_target[row]
    stored = examples.source[source_base : examples.first_source[row + 1]]
    target_size, weight = examples.first_target[row + 1] - target_base, likeness**4
    for start in range(len(words)):
        for first in range(len(stored)):
            if words[start] != stored[first]:
                continue
            before, run = 0, 1
            while before < min(start, first) and words[start - before - 1] == stored[first - before - 1]:
                before += 1
            while start + run < len(words) and first + run < len(stored) and words[start + run] == stored[first + run]:
                run += 1
            low, high, unlinked, mark = target_size, 0, 0, 0
            for length in range(1, run + 1):
                stop, last = start + length, first + length
                low, high = min(low, reach[0, last - 1, 0]), max(high, reach[0, last - 1, 1])
                unlinked, mark = unlinked + (reach[0, last - 1, 1] == 0), mark + marks[0, stored[last - 1]]
                if length > SHORT_FRAGMENT and (before > SLACK or run - length > SLACK):
                    continue
                if spans[start, stop, 2] != neighbour + 1:
                    spans[start, stop, 0] += weight
                    spans[start, stop, 1], spans[start, stop, 2] = max(spans[start, stop, 1], likeness), neighbour + 1
                tree_low, tree_high = 0, 0
                for link in range(examples.first_tree_link[row], examples.first_tree_link[row + 1]):
                    if examples.tree_links[link, 0] == first and examples.tree_links[link, 1] == last:
                        tree_low, tree_high = examples.tree_links[link, 2], examples.tree_links[link, 3]
                consistent = high > 0
                for position in range(low, high):
                    consistent &= first <= reach[1, position, 0] and reach[1, position, 1] <= last
                widest_low, widest_high = low, high
                while widest_low > max(low - MOST_UNLINKED, 0) and reach[1, widest_low - 1, 1] == 0:
                    widest_low -= 1
                while widest_high < min(high + MOST_UNLINKED, target_size) and reach[1, widest_high, 1] == 0:
                    widest_high += 1
                context = (before > 0 or start == first == 0) + (
                    run > length or (stop == len(words) and last == len(stored))
                )
                # The consistent target spans, and last the one that the treebank links.
                lows, highs = low - widest_low + 1, widest_high - high + 1
                for variant in range(0 if consistent else lows * highs, lows * highs + (tree_high > 0)):
                    left, right = low - variant // highs, high + variant % highs
                    if variant == lows * highs:
                        left, right = tree_low, tree_high
                    first_word = pool.sizes[1]
                    if pool.sizes[0] == len(pool.keys) or first_word + right - left > len(pool.options.words):
                        return
                    balance, free = mark, 0
                    for position in range(left, right):
                        word = examples.target[target_base + position]
                        pool.options.words[first_word + position - left] = output_ids[word]
                        balance, free = balance - marks[1, word], free + (reach[1, position, 1] == 0)
                    if balance:
                        continue
                    index = _register(pool, start, stop, first_word, int64(right - left))
                    values = pool.options.features[index]
                    if index == pool.sizes[0]:
                        _start_fragment(pool, start, stop, int64(right - left))
                        values[1] = (
                            examples.source_lexical[source_base + last] - examples.source_lexical[source_base + first]
                        )
                        values[3] = (
                            examples.target_lexical[target_base + right] - examples.target_lexical[target_base + left]
                        )
                        values[UNLINKED_SOURCE], values[UNLINKED_TARGET] = unlinked, free
                    support = pool.support[index]
                    if support.latest != neighbour:
                        support.latest, support.mass = neighbour, support.mass + weight
                    if support.neighbour == NONE:
                        support.neighbour, support.source_start, support.target_start = neighbour, first, left
                    values[CONTEXT] = max(values[CONTEXT], context * likeness)
                    values[SUB_TREE] = max(values[SUB_TREE], likeness * (left == tree_low and right == tree_high))


@lean_kernel
def _start_fragment(pool: Pool, start: int, stop: int, word_count: int) -> None:
    index = pool.sizes[0]
    _start_option(pool)
    row, values = pool.options.rows[index], pool.options.features[index]
    row.start, row.stop, row.first_word, row.word_count = start, stop, pool.sizes[1], word_count
    row.kind, row.reference = FRAGMENT, index
    pool.sizes[1] += word_count
    values[0] = values[2] = FRAGMENT_LOG_PROBABILITY
    values[PHRASE_PENALTY], values[WORD_PENALTY], values[NEW], values[SEEN_ONCE] = 1, -word_count, 1, 1
    for column in range(6):
        pool.options.reordering[index, column] = OUT_OF_ORDER if column % 3 else IN_ORDER
