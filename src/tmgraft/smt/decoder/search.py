"""Beam search with cube pruning (Huang and Chiang 2007); one stack for each number of covered words.

Hypotheses with the same coverage and last position form a group. A group and a span that it may take next make a grid
of hypotheses by options, which is explored from its best corner. The language model is asked only for the cells taken.
"""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.core.kernels.hash_table import FREE, clear, find, mix, new_table
from tmgraft.core.kernels.heap import HEAP_ENTRY, pop, push
from tmgraft.smt.decoder.automaton import END_SYMBOL, NEUTRAL_STATE, START_SYMBOL, Automaton
from tmgraft.smt.decoder.chart import IMPOSSIBLE, Chart
from tmgraft.smt.decoder.features import DISTORTION, LANGUAGE_MODEL
from tmgraft.smt.language_model.model import END, START, advance, state_at
from tmgraft.smt.phrases.extract import DISCONTINUOUS, MONOTONE, SWAP

NONE = -1
# Coverage is the first gap and one 64-bit window after it, which bounds the distortion limit.
LONGEST_JUMP = 60

HYPOTHESIS = np.dtype(
    [
        ("score", np.float64),
        ("future", np.float64),  # the estimate for the words left, without distortion
        ("window", np.int64),  # bit n is set when word gap + n is covered
        ("key", np.int64),  # equal for hypotheses that no continuation can tell apart
        ("gap", np.int32),
        ("stop", np.int32),
        ("back", np.int32),
        ("option", np.int32),
        ("state", np.int32),
        ("place", np.int32),  # in the automaton
        ("next_in_group", np.int32),
        ("next_loser", np.int32),  # chains the hypotheses that were recombined into this one
    ]
)
CELL = np.dtype([("hypothesis", np.int32), ("option", np.int32), ("future", np.float64), ("jumps", np.float64)])


class Problem(NamedTuple):
    size: int
    chart: Chart
    words: Array
    automaton: Automaton
    nodes: Array
    weights: Array
    pop_limit: int
    beam_width: float
    distortion_limit: int


class Workspace(NamedTuple):
    """`groups[first_group[n]:first_group[n + 1]]` are the best hypotheses of the groups that cover n words."""

    hypotheses: Array
    groups: Array
    first_group: Array
    cells: Array
    heap: Array
    table: Array


@kernel
def search(problem: Problem) -> tuple[Array, int]:
    """All hypotheses, and the index of the best complete one."""
    size, pops = problem.size, problem.pop_limit
    cells = pops * (min(size, problem.distortion_limit + 1) * problem.chart.best.shape[1] + 2)
    work = Workspace(
        np.empty(size * pops + 1, HYPOTHESIS),
        np.empty(size * pops + 1, np.int32),
        np.zeros(size + 2, np.int32),
        np.empty(cells, CELL),
        np.empty(cells, HEAP_ENTRY),
        new_table(pops),
    )
    return work.hypotheses, _fill_stacks(problem, work)


@lean_kernel
def orientation_after(previous_start: int, previous_stop: int, start: int, stop: int) -> int:
    if start == previous_stop:
        return MONOTONE
    return SWAP if stop == previous_start else DISCONTINUOUS


@lean_kernel
def _fill_stacks(problem: Problem, work: Workspace) -> int:
    empty = work.hypotheses[0]
    empty.score, empty.future, empty.window, empty.gap, empty.stop = 0, problem.chart.future[0, problem.size], 0, 0, 0
    empty.back = empty.option = empty.next_in_group = empty.next_loser = NONE
    empty.state = state_at(problem.nodes, int64(START + 1))
    empty.place = problem.automaton.transitions[NEUTRAL_STATE, START_SYMBOL]
    work.groups[0], work.first_group[1] = 0, 1
    count = int64(1)
    for covered in range(1, problem.size + 1):
        first = count
        count = _take_cells(problem, work, _open_grids(problem, work, covered), first)
        _group(problem, work, covered, first, count)
    return work.groups[work.first_group[problem.size]]


@lean_kernel
def _joined_score(scored: Array, hypothesis: np.record, option: np.record) -> float:
    """A hypothesis's score plus the reordering scores for placing an option after it."""
    if hypothesis.option == NONE:
        return option.reordering[MONOTONE if option.start == 0 else DISCONTINUOUS]
    last = scored[hypothesis.option]
    turn = orientation_after(last.start, last.stop, option.start, option.stop)
    return hypothesis.score + option.reordering[turn] + last.reordering[3 + turn]


@lean_kernel
def _open_grids(problem: Problem, work: Workspace, covered: int) -> int:
    """Put the best corner of each grid that leads to this stack on the heap. Returns their number."""
    chart, limit, weight = problem.chart, problem.distortion_limit, problem.weights[DISTORTION]
    count, best = int64(0), IMPOSSIBLE
    for length in range(1, min(covered, chart.best.shape[1] - 1) + 1):
        mask = (1 << min(length, LONGEST_JUMP + 1)) - 1
        for group in range(work.first_group[covered - length], work.first_group[covered - length + 1]):
            hypothesis = work.hypotheses[work.groups[group]]
            gap, window, free_start = hypothesis.gap, hypothesis.window, hypothesis.gap
            # A phrase that skips the first gap must end near enough to jump back to it.
            for start in range(gap, min(gap + max(limit - length, 0), problem.size - length) + 1):
                ahead = window >> (start - gap)
                if ahead & 1:
                    free_start = start + 1
                index, jump = chart.best[start, length], abs(start - hypothesis.stop)
                if ahead & mask or index == NONE or jump > limit:
                    continue
                stop = start + length
                free_stop = stop if ahead else problem.size
                while ahead and not (window >> (free_stop - gap)) & 1:
                    free_stop += 1
                future = hypothesis.future - chart.future[free_start, free_stop]
                future += chart.future[free_start, start] + chart.future[stop, free_stop]
                owed = _owed_jumps(covered, gap if start > gap else covered, stop)
                option = chart.scored[index]
                jumps = -weight * (jump + owed)
                priority = _joined_score(chart.scored, hypothesis, option) + option.estimate + future + jumps
                if priority >= best - problem.beam_width:
                    best = max(best, priority)
                    cell = work.cells[count]
                    cell.hypothesis, cell.option, cell.future, cell.jumps = work.groups[group], index, future, jumps
                    count = push(work.heap, count, priority, count)
    return count


@lean_kernel
def _owed_jumps(covered: int, gap: int, stop: int) -> int:
    """The distortion still to pay: back to the first gap, then over the covered words (Moore and Quirk 2007)."""
    return abs(stop - gap) + covered - gap


@lean_kernel
def _take_cells(problem: Problem, work: Workspace, waiting: int, first: int) -> int:
    """Make hypotheses, numbered from `first`, of the best cells. Returns the next free number."""
    scored, hypotheses = problem.chart.scored, work.hypotheses
    clear(work.table)
    count, cells, best = first, waiting, IMPOSSIBLE
    while waiting and count - first < problem.pop_limit and work.heap[0].priority >= best - problem.beam_width:
        cell = work.cells[work.heap[0].item]
        best = max(best, work.heap[0].priority)
        waiting = pop(work.heap, waiting)
        _extend(problem, hypotheses[cell.hypothesis], cell, hypotheses[count])
        _recombine(hypotheses, work.table, count)
        count += 1
        option = scored[cell.option]
        # Each cell has one predecessor: the one to its left, or in the first column the one above.
        in_first_column = problem.chart.best[option.start, option.stop - option.start] == cell.option
        below = hypotheses[cell.hypothesis].next_in_group if in_first_column else np.int32(NONE)
        for row, column in ((int64(cell.hypothesis), option.next_best), (int64(below), cell.option)):
            if row != NONE and column != NONE:
                priority = _joined_score(scored, hypotheses[row], scored[column]) + scored[column].estimate
                new = work.cells[cells]
                new.hypothesis, new.option, new.future, new.jumps = row, column, cell.future, cell.jumps
                waiting = push(work.heap, waiting, priority + cell.future + cell.jumps, cells)
                cells += 1
    return count


@lean_kernel
def _extend(problem: Problem, old: np.record, cell: np.record, new: np.record) -> None:
    chart, automaton, option = problem.chart, problem.automaton, problem.chart.scored[cell.option]
    gap, window = int64(old.gap), old.window
    if window == 0 and option.start == gap:
        gap = option.stop
    else:
        window |= ((1 << (option.stop - option.start)) - 1) << (option.start - gap)
        while window & 1:
            gap, window = gap + 1, window >> 1
    probability, state = 0.0, int64(old.state)
    for position in range(option.first_word, option.word_stop):
        word_probability, state = advance(problem.nodes, state, int64(problem.words[position]))
        probability += word_probability
        if state == chart.alone[position].state:
            probability += chart.alone[position].rest
            state = chart.alone[option.word_stop - 1].state
            break
    gain, place = 0.0, old.place
    for position in range(option.first_word, option.word_stop):
        place = automaton.transitions[place, automaton.symbols[position]]
        gain += chart.gains[place]

    if gap == problem.size:
        probability += advance(problem.nodes, state, int64(END))[0]
        gain += chart.gains[automaton.transitions[place, END_SYMBOL]]
        new.key = 0
    else:
        # The start matters only while the word before it could still be swapped in.
        open_before = option.start > gap and not (window >> (option.start - 1 - gap)) & 1
        key = mix(_coverage_key(window, int64(gap), int64(option.stop)), int64(option.start * open_before))
        new.key = mix(mix(mix(key, int64(state)), int64(place)), option.signature)
    new.score = _joined_score(chart.scored, old, option) + option.score + gain
    new.score += problem.weights[LANGUAGE_MODEL] * probability
    new.score -= problem.weights[DISTORTION] * abs(option.start - old.stop)
    new.future, new.window, new.gap, new.stop = cell.future, window, gap, option.stop
    new.back, new.option, new.state, new.place = cell.hypothesis, cell.option, state, place
    new.next_in_group = new.next_loser = NONE


@lean_kernel
def _coverage_key(window: int, gap: int, stop: int) -> int:
    return mix(mix(mix(int64(0), window), gap), stop)


@lean_kernel
def _recombine(hypotheses: Array, table: Array, index: int) -> None:
    """Keep the better of two equivalent hypotheses. The other is chained to it, and marked by its gap."""
    new = hypotheses[index]
    entry = table[find(table, new.key)]
    rival = entry.value
    if rival == FREE:
        entry.key, entry.value = new.key, index
    elif new.score > hypotheses[rival].score:
        entry.value, new.next_loser, hypotheses[rival].gap = index, rival, NONE
    else:
        new.next_loser, hypotheses[rival].next_loser, new.gap = hypotheses[rival].next_loser, index, NONE


@lean_kernel
def _group(problem: Problem, work: Workspace, covered: int, first: int, stop: int) -> None:
    """Sort a finished stack's hypotheses that are within the beam into groups, each best first."""
    hypotheses, table, weight = work.hypotheses, work.table, problem.weights[DISTORTION]
    best = IMPOSSIBLE
    for index in range(first, stop):
        new = hypotheses[index]
        if new.gap != NONE:
            best = max(best, new.score + new.future - weight * _owed_jumps(covered, new.gap, new.stop))
    clear(table)
    count = work.first_group[covered]
    for index in range(first, stop):
        new = hypotheses[index]
        total = new.score + new.future - weight * _owed_jumps(covered, new.gap, new.stop)
        if new.gap == NONE or total < best - problem.beam_width:
            continue
        key = _coverage_key(new.window, int64(new.gap), int64(new.stop))
        entry = table[find(table, key)]
        if entry.value == FREE:
            entry.key, entry.value, work.groups[count] = key, count, index
            count += 1
            continue
        before, after = NONE, work.groups[entry.value]
        while after != NONE and hypotheses[after].score >= new.score:
            before, after = after, hypotheses[after].next_in_group
        new.next_in_group = after
        if before == NONE:
            work.groups[entry.value] = index
        else:
            hypotheses[before].next_in_group = index
    work.first_group[covered + 1] = count
