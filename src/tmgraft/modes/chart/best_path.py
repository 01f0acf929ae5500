"""The cheapest path through a translation graph under the target language model."""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.core.kernels.compiler import lean_kernel
from tmgraft.modes.chart.settings import PathSearch
from tmgraft.smt.language_model.model import END, LanguageModel, advance

# The cheapest way found to reach a node in one language model state: by `edge`, from that node's hypothesis `previous`.
HYPOTHESIS = np.dtype([("cost", np.float64), ("state", np.int32), ("edge", np.int32), ("previous", np.int32)])


class Choices(NamedTuple):
    """Translated edges: a row of `nodes` has one's start and stop. Their words, as ids, lie end to end in `words`."""

    nodes: Array
    costs: Array
    lengths: Array
    words: Array


def best_path(
    last: int, choices: Choices, language_model: LanguageModel, settings: PathSearch
) -> tuple[list[int], float]:
    """The indices of the choices on the best path from node 0 to node `last`, which must be reachable, and its cost.

    The search is exact where no node is reached in more than `beam_size` language model states.
    """
    nodes, weight = choices.nodes, float(settings.language_model_weight)
    costs = choices.costs + settings.word_cost * choices.lengths
    beams, sizes = np.zeros((last + 1, settings.beam_size), HYPOTHESIS), np.zeros(last + 1, np.int64)
    beams["state"][0, 0], sizes[0] = language_model.start_state, 1
    order, offsets = np.lexsort((costs, nodes[:, 1])), offsets_of(choices.lengths)
    _fill_beams(order, nodes, costs, offsets, choices.words, language_model.nodes, weight, beams, sizes)

    finals = beams[last, : sizes[last]].tolist()
    cost, rank = min((row[0] - weight * language_model.advance(row[1], END)[0], n) for n, row in enumerate(finals))
    path, node = [], last
    while node:
        _, _, edge, rank = beams[node, rank].item()
        path.append(edge)
        node = nodes[edge, 0]
    return path[::-1], cost


@lean_kernel
def _fill_beams(
    order: Array,
    nodes: Array,
    costs: Array,
    offsets: Array,
    words: Array,
    model: Array,
    weight: float,
    beams: Array,
    sizes: Array,
) -> None:
    """Viterbi search over edges that come in the `order` of their end nodes."""
    for edge in order:
        start, stop = nodes[edge, 0], nodes[edge, 1]
        for previous in range(sizes[start]):
            cost, state = beams[start, previous].cost + costs[edge], int(beams[start, previous].state)
            for position in range(offsets[edge], offsets[edge + 1]):
                score, state = advance(model, state, words[position])
                cost -= weight * score
            # The rival is the hypothesis in the same state; failing that a free place; failing that the worst.
            same, worst = -1, 0
            for rank in range(sizes[stop]):
                if beams[stop, rank].state == state:
                    same = rank
                if beams[stop, rank].cost > beams[stop, worst].cost:
                    worst = rank
            rival = same if same >= 0 else worst
            if same < 0 and sizes[stop] < beams.shape[1]:
                rival = sizes[stop]
                sizes[stop] += 1
            elif cost >= beams[stop, rival].cost:
                continue
            kept = beams[stop, rival]
            kept.cost, kept.state, kept.edge, kept.previous = cost, state, edge, previous
