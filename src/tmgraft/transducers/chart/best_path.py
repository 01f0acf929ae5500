"""The cheapest paths through a translation graph under the target language model."""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.core.kernels.compiler import int64, lean_kernel
from tmgraft.core.kernels.hash_table import mix
from tmgraft.smt.language_model.model import END, LanguageModel, advance
from tmgraft.transducers.chart.settings import PathSearch

# The cheapest way found to reach a node under one `key`: by `edge`, from that node's hypothesis `previous`.
# `fluency` is its ln probability under the language model.
HYPOTHESIS = np.dtype(
    [
        ("cost", np.float64),
        ("fluency", np.float64),
        ("key", np.int64),
        ("state", np.int32),
        ("edge", np.int32),
        ("previous", np.int32),
        ("padding", np.int32),
    ]
)


class Choices(NamedTuple):
    """Translated edges: a row of `nodes` has one's start and stop. Their words, as ids, lie end to end in `words`."""

    nodes: Array
    costs: Array
    lengths: Array
    words: Array


class Path(NamedTuple):
    """The indices of a path's choices, its cost, and its ln probability under the language model."""

    chosen: list[int]
    cost: float
    fluency: float


def best_paths(
    last: int, choices: Choices, language_model: LanguageModel, settings: PathSearch, count: int = 1
) -> list[Path]:
    """From node 0 to node `last`, which must be reachable; the best first.

    For one path, the search is exact where no node is reached in more than `beam_size` language model states. For
    more, each node keeps its `count` best distinct translations instead.
    """
    nodes, weight = choices.nodes, float(settings.language_model_weight)
    costs = choices.costs + settings.word_cost * choices.lengths + settings.edge_cost
    beams = np.zeros((last + 1, count if count > 1 else settings.beam_size), HYPOTHESIS)
    sizes = np.zeros(last + 1, np.int64)
    beams["state"][0, 0], sizes[0] = language_model.start_state, 1
    order, edges = np.lexsort((costs, nodes[:, 1])), choices._replace(costs=costs, lengths=offsets_of(choices.lengths))
    _fill_beams(order, edges, language_model.nodes, weight, count > 1, beams, sizes)
    finals = []
    for rank, (cost, fluency, _, state, *_) in enumerate(beams[last, : sizes[last]].tolist()):
        end = language_model.advance(state, END)[0]
        finals.append((cost - weight * end, rank, fluency + end))
    return [Path(_traced(beams, nodes, last, rank), cost, fluency) for cost, rank, fluency in sorted(finals)[:count]]


def _traced(beams: Array, nodes: Array, node: int, rank: int) -> list[int]:
    path = []
    while node:
        *_, edge, rank, _ = beams[node, rank].item()
        path.append(edge)
        node = nodes[edge, 0]
    return path[::-1]


@lean_kernel
def _fill_beams(
    order: Array, edges: Choices, model: Array, weight: float, by_words: bool, beams: Array, sizes: Array
) -> None:
    """Viterbi search over edges that come in the `order` of their end nodes. Their `lengths` are offsets here."""
    for edge in order:
        start, stop = edges.nodes[edge, 0], edges.nodes[edge, 1]
        for previous in range(sizes[start]):
            old = beams[start, previous]
            fluency, key, state = 0.0, old.key, int64(old.state)
            for position in range(edges.lengths[edge], edges.lengths[edge + 1]):
                score, state = advance(model, state, edges.words[position])
                fluency, key = fluency + score, mix(key, edges.words[position])
            cost, key = old.cost + edges.costs[edge] - weight * fluency, key if by_words else state
            # The rival is the hypothesis with the same key; failing that a free place; failing that the worst.
            same, worst = -1, 0
            for rank in range(sizes[stop]):
                if beams[stop, rank].key == key:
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
            kept.cost, kept.fluency, kept.key, kept.state = cost, old.fluency + fluency, key, state
            kept.edge, kept.previous = edge, previous
