"""From a graph of input words to its best translation."""

from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np

from tmgraft.modes.chart.best_path import Choices, best_path
from tmgraft.modes.chart.candidates import Candidate, Candidates
from tmgraft.modes.chart.graph import SILENCE, Graph, Match, Word
from tmgraft.modes.chart.rules import START_STATE, Rule, is_part, label_symbol
from tmgraft.modes.chart.settings import PathSearch
from tmgraft.modes.chart.simple import SimpleFragments
from tmgraft.smt.language_model.model import UNKNOWN, LanguageModel
from tmgraft.text.types import is_class_word

COPY = label_symbol("COPY")
# A word is left as it is only where no pattern covers it at a reasonable cost.
UNTRANSLATED_COST = 10.0


class BestPath(NamedTuple):
    """The translations of the edges from the first node to the last. `cost` includes the language model's."""

    candidates: list[Candidate]
    cost: float


def search(
    graph: Graph,
    language_model: LanguageModel,
    settings: PathSearch,
    given: Sequence[tuple[int, Candidate]] = (),
    fragments: SimpleFragments | None = None,
) -> BestPath:
    """Choose among the graph's edges, the `given` translations with their end nodes, and the matching `fragments`."""
    candidates = Candidates(settings.translations)
    ends = [*given, *_copies(graph.words)]
    ends += [(edge.stop, one) for edge in graph.constituents if not is_part(edge.label) for one in candidates.of(edge)]
    choices, simple = _as_choices(ends, language_model), None
    if fragments:
        simple = fragments.match(graph)
        choices = Choices(*map(np.concatenate, zip(choices, simple.choices, strict=True)))
    chosen, cost = best_path(graph.last, choices, language_model, settings)
    return BestPath(
        [simple.candidate(n - len(ends)) if simple and n >= len(ends) else ends[n][1] for n in chosen], cost
    )


def _as_choices(ends: Sequence[tuple[int, Candidate]], language_model: LanguageModel) -> Choices:
    texts = [candidate.words for _, candidate in ends]
    return Choices(
        np.array([(candidate.match.start, stop) for stop, candidate in ends], np.int64).reshape(-1, 2),
        np.array([candidate.cost for _, candidate in ends], np.float64),
        np.fromiter(map(len, texts), np.int64),
        np.fromiter(map(language_model.ids.get, chain.from_iterable(texts), repeat(UNKNOWN)), np.int64),
    )


def _copies(words: Sequence[Word]) -> Iterator[tuple[int, Candidate]]:
    """Each word as its own translation, so that every path of the input has one."""
    for word in words:
        target = () if word.word == SILENCE else (word.word,)
        cost = 0.0 if word.word == SILENCE or is_class_word(word.word) else UNTRANSLATED_COST
        rule = Rule(COPY, target, cost, [(0, 0)])
        yield word.stop, Candidate(cost + word.cost, target, rule, Match(word.start, START_STATE, (word,)))
