"""Read the best distinct translations, with their feature values, out of a finished search."""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.core.kernels.hash_table import mix
from tmgraft.core.kernels.heap import HEAP_ENTRY, pop, push
from tmgraft.smt.decoder.automaton import END_SYMBOL, NEUTRAL_STATE, START_SYMBOL, Automaton
from tmgraft.smt.decoder.chart import make_chart
from tmgraft.smt.decoder.features import DISTORTION, FIRST_OPTION_FEATURE, LANGUAGE_MODEL, REORDERING
from tmgraft.smt.decoder.options import Options
from tmgraft.smt.decoder.search import NONE, Problem, orientation_after, search
from tmgraft.smt.language_model.model import END, START, advance, state_at

# Most derivations repeat a string; give up after this many for each translation wanted.
DERIVATIONS_PER_TRANSLATION = 20
# A derivation that follows `parent` from the end for `depth` steps, then `hypothesis` and its back pointers.
DETOUR = np.dtype([("parent", np.int32), ("depth", np.int32), ("hypothesis", np.int32)])


@kernel
def decode_options(
    size: int,
    options: Options,
    automaton: Automaton,
    nodes: Array,
    weights: Array,
    limits: tuple[int, float, int, int],
    wanted: int,
) -> tuple[Array, Array, Array]:
    """Translations of `size` > 0 words, best first: their options (padded with NONE), feature values and scores.

    `limits` are the pop limit, beam width, distortion limit and table limit.
    """
    chart = make_chart(size, options, automaton, nodes, weights, limits[3])
    problem = Problem(size, chart, options.words, automaton, nodes, weights, limits[0], limits[1], limits[2])
    hypotheses, best = search(problem)
    paths, scores = _best_paths(size, options, hypotheses, best, wanted, limits[0])
    features = np.zeros((len(paths), len(weights)))
    for rank in range(len(paths)):
        _add_features(paths[rank], options, automaton, nodes, features[rank])
    return paths, features, scores


@kernel
def _best_paths(
    size: int, options: Options, hypotheses: Array, best: int, wanted: int, pop_limit: int
) -> tuple[Array, Array]:
    tries = (wanted - 1) * DERIVATIONS_PER_TRANSLATION + 1
    room = min(tries * pop_limit, 50 * tries + size * pop_limit)
    detours, heap = np.empty(room, DETOUR), np.empty(room, HEAP_ENTRY)
    steps = np.empty((tries, size), np.int32)
    paths, scores = np.full((wanted, size), NONE, np.int32), np.empty(wanted)
    digests = np.empty(wanted, np.int64)
    detours[0].parent, detours[0].depth, detours[0].hypothesis = 0, 0, best
    waiting, made, found = push(heap, int64(0), hypotheses[best].score, int64(0)), int64(1), 0
    for attempt in range(tries):
        if not waiting or found == wanted:
            break
        score, detour = heap[0].priority, detours[heap[0].item]
        waiting = pop(heap, waiting)
        for depth in range(detour.depth):
            steps[attempt, depth] = steps[detour.parent, depth]
        length, step = detour.depth, detour.hypothesis
        while step > 0:
            steps[attempt, length] = step
            loser = hypotheses[step].next_loser if wanted > 1 and (length > detour.depth or not attempt) else NONE
            while loser != NONE and made < room:
                detours[made].parent, detours[made].depth, detours[made].hypothesis = attempt, length, loser
                waiting = push(heap, waiting, score - hypotheses[step].score + hypotheses[loser].score, made)
                made, loser = made + 1, hypotheses[loser].next_loser
            length, step = length + 1, hypotheses[step].back
        digest = int64(0)
        for depth in range(length - 1, -1, -1):
            row = options.rows[hypotheses[steps[attempt, depth]].option]
            for position in range(row.first_word, row.first_word + row.word_count):
                digest = mix(digest, int64(options.words[position]))
        digests[found], earlier = digest, 0
        while digests[earlier] != digest:
            earlier += 1
        if earlier == found:
            for depth in range(length):
                paths[found, length - 1 - depth] = hypotheses[steps[attempt, depth]].option
            scores[found] = score
            found += 1
    return paths[:found], scores[:found]


@lean_kernel
def _add_features(path: Array, options: Options, automaton: Automaton, nodes: Array, values: Array) -> None:
    first_automaton_feature = FIRST_OPTION_FEATURE + options.features.shape[1]
    state, place = state_at(nodes, int64(START + 1)), automaton.transitions[NEUTRAL_STATE, START_SYMBOL]
    last, last_start, last_stop = NONE, NONE, 0
    for index in path:
        if index == NONE:
            break
        row = options.rows[index]
        for column in range(options.features.shape[1]):
            values[FIRST_OPTION_FEATURE + column] += options.features[index, column]
        values[DISTORTION] -= abs(row.start - last_stop)
        turn = orientation_after(last_start, last_stop, row.start, row.stop)
        values[REORDERING + turn] += options.reordering[index, turn]
        if last != NONE:
            values[REORDERING + 3 + turn] += options.reordering[last, 3 + turn]
        for position in range(row.first_word, row.first_word + row.word_count):
            probability, state = advance(nodes, state, int64(options.words[position]))
            values[LANGUAGE_MODEL] += probability
            place = automaton.transitions[place, automaton.symbols[position]]
            for column in range(automaton.features.shape[1]):
                values[first_automaton_feature + column] += automaton.features[place, column]
        last, last_start, last_stop = index, row.start, row.stop
    values[LANGUAGE_MODEL] += advance(nodes, state, int64(END))[0]
    for column in range(automaton.features.shape[1]):
        values[first_automaton_feature + column] += automaton.features[automaton.transitions[place, END_SYMBOL], column]
