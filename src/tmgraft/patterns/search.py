"""From a graph of input words to its best translation."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tmgraft.patterns.best_path import Choice, best_path
from tmgraft.patterns.candidates import Candidate, Candidates
from tmgraft.patterns.graph import SILENCE, Constituent, Graph, Match, Word
from tmgraft.patterns.rules import START_STATE, Rule, is_part, label_symbol
from tmgraft.patterns.settings import PatternSearch
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.text.types import is_class_word

COPY = label_symbol("COPY")
# A word is left as it is only where no pattern covers it at a reasonable cost.
UNTRANSLATED_COST = 10.0


class BestPath(NamedTuple):
    """The translations of the edges from the first node to the last. `cost` includes the language model's."""

    candidates: list[Candidate]
    cost: float


def search(
    graph: Graph, language_model: LanguageModel, settings: PatternSearch, given: Sequence[tuple[int, Candidate]] = ()
) -> BestPath:
    """`given` are further translations, each with the node at which it ends."""
    candidates = Candidates(settings.translations)
    ends = [*given, *_copies(graph.words)]
    ends += [(edge.stop, one) for edge in _complete(graph.constituents) for one in candidates.of(edge)]
    choices = [Choice(one.match.start, stop, one.cost, one.words) for stop, one in ends]
    weight, word_cost = settings.language_model_weight, settings.word_cost
    chosen, cost = best_path(graph.last, choices, language_model, weight, word_cost, settings.beam_size)
    return BestPath([ends[index][1] for index in chosen], cost)


def _complete(edges: Sequence[Constituent]) -> Iterator[Constituent]:
    return (edge for edge in edges if not is_part(edge.label))


def _copies(words: Sequence[Word]) -> Iterator[tuple[int, Candidate]]:
    """Each word as its own translation, so that every path of the input has one."""
    for word in words:
        target = () if word.word == SILENCE else (word.word,)
        cost = 0.0 if word.word == SILENCE or is_class_word(word.word) else UNTRANSLATED_COST
        rule = Rule(COPY, target, cost, [(0, 0)])
        yield word.stop, Candidate(cost + word.cost, target, rule, Match(word.start, START_STATE, (word,)))
