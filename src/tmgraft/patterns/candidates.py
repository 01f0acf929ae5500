"""The translations of a graph's labelled edges, worked out only when they are asked for."""

from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

from tmgraft.patterns.graph import Constituent, Match, Word
from tmgraft.patterns.rules import Rule

BY_COST = itemgetter(0)


class Candidate(NamedTuple):
    """One translation of an edge. `fillers` has the chosen translation of each slot, in target order."""

    cost: float
    words: tuple[str, ...]
    rule: Rule
    match: Match
    fillers: tuple["Candidate", ...] = ()


class Candidates:
    """The `limit` cheapest distinct translations of each edge of one graph, cheapest first."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._known: dict[Constituent, list[Candidate]] = {}

    def of(self, edge: Constituent) -> list[Candidate]:
        if edge not in self._known:
            distinct: dict[tuple[str, ...], Candidate] = {}
            for candidate in sorted(self._all(edge), key=BY_COST):
                distinct.setdefault(candidate.words, candidate)
            self._known[edge] = list(distinct.values())[: self._limit]
        return self._known[edge]

    def _all(self, edge: Constituent) -> Iterator[Candidate]:
        for match in edge.matches:
            for rule in edge.transducer.rules(match.state, edge.label):
                for cost, words, fillers in self._filled(rule, match):
                    yield Candidate(cost, words, rule, match, fillers)

    def _filled(self, rule: Rule, match: Match) -> list[tuple[float, tuple[str, ...], tuple[Candidate, ...]]]:
        """The cheapest ways to fill a rule's slots."""
        partial: list[tuple[float, tuple[str, ...], tuple[Candidate, ...]]] = [(match.cost + rule.cost, (), ())]
        run: list[str] = []
        for item in rule.target:
            if isinstance(item, str):
                run.append(item)
            elif isinstance(child := match.children[item], Word):
                run.append(child.word)
            elif child is not None:
                partial = [
                    (cost + filler.cost, (*words, *run, *filler.words), (*fillers, filler))
                    for cost, words, fillers in partial
                    for filler in self.of(child)
                ]
                partial, run = sorted(partial, key=BY_COST)[: self._limit], []
        return [(cost, (*words, *run), fillers) for cost, words, fillers in partial]
