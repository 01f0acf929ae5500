"""From a graph of input words to its best translation."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, repeat
from typing import NamedTuple, Protocol

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.smt.language_model.model import UNKNOWN, LanguageModel
from tmgraft.text.types import is_class_word
from tmgraft.transducers.chart.best_path import Choices, best_paths
from tmgraft.transducers.chart.candidates import Candidate, Candidates
from tmgraft.transducers.chart.drafting import input_words
from tmgraft.transducers.chart.graph import SILENCE, Graph, Match, Word
from tmgraft.transducers.chart.rules import START_STATE, Rule, is_part, label_symbol
from tmgraft.transducers.chart.settings import CHOICE_FEATURES, PATH_FEATURE, PathSearch
from tmgraft.transducers.chart.simple import SimpleFragments
from tmgraft.transducers.chart.swaps import BARRED, swaps_of

COPY = label_symbol("COPY")
# A word is left as it is only where no pattern covers it at a reasonable cost.
UNTRANSLATED_COST = 10.0
# So many paths are ranked again by a judge.
RANKED = 12

# Translations, each with its end node.
Given = Sequence[tuple[int, Candidate]]


class BestPath(NamedTuple):
    """The translations of the edges from the first node to the last. `cost` includes the language model's.

    `features` are those of the path as a whole, as a `Rule` has its own.
    """

    candidates: list[Candidate]
    cost: float
    features: Mapping[str, float]


class Judge(Protocol):
    """Further features: CHOICE_FEATURES for each choice, and then, if it `ranks_paths`, PATH_FEATURE for paths."""

    ranks_paths: bool

    def of_choices(self, choices: Choices, given: int, entries: Array) -> Array: ...

    def of_paths(self, paths: Sequence[Sequence[int]]) -> Array: ...


class Wish(NamedTuple):
    """What a search is asked for: so many paths, with the `given` translations among their edges."""

    given: Given = ()
    paths: int = 1
    judge: Judge | None = None


def search(
    graph: Graph,
    language_model: LanguageModel,
    settings: PathSearch,
    wish: Wish | None = None,
    fragments: SimpleFragments | None = None,
) -> list[BestPath]:
    """The best paths over the graph's edges and the matching `fragments`."""
    (given, count, judge), (written, learned) = wish or Wish(), _translations(graph, settings)
    ends = [*given, *written, *learned]
    choices, turns = _as_choices(ends, language_model), np.full((len(ends), 2), BARRED)
    if simple := fragments and fragments.match(graph):
        choices, turns = _joined(choices, simple.choices), np.vstack([turns, simple.turns])
    values = np.zeros((len(turns), len(CHOICE_FEATURES)))
    if judge:
        values = judge.of_choices(choices, len(ends) - len(learned), simple.entries if simple else np.zeros(0))
        choices = choices._replace(costs=choices.costs - values @ [getattr(settings, name) for name in CHOICE_FEATURES])
    swaps, is_ranked = swaps_of(graph.last, choices, turns, settings), judge and judge.ranks_paths
    found = best_paths(
        graph.last, _joined(choices, swaps.choices), language_model, settings, max(count, RANKED if is_ranked else 1)
    )
    parts = dict(enumerate(swaps.parts.tolist(), start=len(turns)))
    orders = [[part for choice in path.chosen for part in parts.get(choice, (choice,))] for path in found]
    scores = judge.of_paths(orders) if judge else np.zeros(len(found))
    costs = np.array([path.cost for path in found]) - settings.neural_weight * scores

    @cache
    def candidate(choice: int) -> Candidate:
        return simple.candidate(choice - len(ends)) if simple and choice >= len(ends) else ends[choice][1]

    def best_path(rank: int) -> BestPath:
        order, swapped = orders[rank], [choice - len(turns) for choice in found[rank].chosen if choice >= len(turns)]
        features = dict(zip(CHOICE_FEATURES, values[order].sum(axis=0).tolist(), strict=True)) | {
            "language_model_weight": found[rank].fluency,
            "word_cost": -choices.lengths[order].sum(),
            "edge_cost": -len(order),
            "swap_cost": -len(swapped),
            "monotone_weight": swaps.changes[swapped].sum(),
            PATH_FEATURE: scores[rank],
        }
        return BestPath(list(map(candidate, order)), float(costs[rank]), features)

    return list(map(best_path, np.argsort(costs, kind="stable")[:count].tolist()))


def _translations(graph: Graph, settings: PathSearch) -> tuple[Given, Given]:
    """The edges' translations: the copies and those of written rules, and those that were learned from the memory."""
    candidates = Candidates(settings.translations, settings.order_scale)
    made = [(edge.stop, one) for edge in graph.constituents if not is_part(edge.label) for one in candidates.of(edge)]
    written = [(stop, _as_written(one, settings)) for stop, one in made if one.rule.spelling]
    return [*_copies(graph.words, settings.edge_cost), *written], [end for end in made if not end[1].rule.spelling]


def _as_written(candidate: Candidate, settings: PathSearch) -> Candidate:
    span, rule = len(list(input_words(candidate))), candidate.rule
    cost = candidate.cost - settings.written_benefit * span
    return candidate._replace(cost=cost, rule=rule._replace(features={"length_weight": span}))


def _joined(first: Choices, second: Choices) -> Choices:
    return Choices(*map(np.concatenate, zip(first, second, strict=True)))


def _as_choices(ends: Sequence[tuple[int, Candidate]], language_model: LanguageModel) -> Choices:
    texts = [candidate.words for _, candidate in ends]
    return Choices(
        np.array([(candidate.match.start, stop) for stop, candidate in ends], np.int64).reshape(-1, 2),
        np.array([candidate.cost for _, candidate in ends], np.float64),
        np.fromiter(map(len, texts), np.int64),
        np.fromiter(map(language_model.ids.get, chain.from_iterable(texts), repeat(UNKNOWN)), np.int64),
    )


def _copies(words: Sequence[Word], edge_cost: float) -> Iterator[tuple[int, Candidate]]:
    """Each word as its own translation, so that every path of the input has one. Silence is no step."""
    for word in words:
        target = () if word.word == SILENCE else (word.word,)
        cost = -edge_cost if word.word == SILENCE else 0.0 if is_class_word(word.word) else UNTRANSLATED_COST
        rule = Rule(COPY, target, cost, [(0, 0)])
        yield word.stop, Candidate(cost + word.cost, target, rule, Match(word.start, START_STATE, (word,)))
