"""The translations of a graph's labelled edges, worked out only when they are asked for."""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from itertools import count
from operator import getitem
from typing import NamedTuple

from tmgraft.modes.chart.graph import Constituent, Match, Word
from tmgraft.modes.chart.rules import Rule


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
            for candidate in self._cheapest_first(edge):
                distinct.setdefault(candidate.words, candidate)
                if len(distinct) == self._limit:
                    break
            self._known[edge] = list(distinct.values())
        return self._known[edge]

    def _cheapest_first(self, edge: Constituent) -> Iterator[Candidate]:
        """Lazy k-best search (Huang and Chiang 2005). An item of the heap has a rank for each slot of its match."""
        heap, serial = [], count()
        for match in edge.matches:
            choices = list(map(self.of, match.slots))
            cost, ranks = match.cost + sum([choice[0].cost for choice in choices]), (0,) * len(choices)
            for rule in edge.transducer.rules(match.state, edge.label):
                heap.append((cost + rule.cost, next(serial), rule, match, choices, ranks))
        heapify(heap)
        while heap:
            cost, _, rule, match, choices, ranks = heappop(heap)
            yield _filled(cost, rule, match, dict(zip(match.slots, map(getitem, choices, ranks), strict=True)))
            # Raising only the ranks up to the first that is not 0 reaches each combination once.
            for slot, (choice, rank) in enumerate(zip(choices, ranks, strict=True)):
                if rank + 1 < len(choice):
                    dearer, raised = cost + choice[rank + 1].cost - choice[rank].cost, rank + 1
                    heappush(
                        heap, (dearer, next(serial), rule, match, choices, (*ranks[:slot], raised, *ranks[slot + 1 :]))
                    )
                if rank:
                    break


def _filled(cost: float, rule: Rule, match: Match, chosen: dict[Constituent, Candidate]) -> Candidate:
    words: list[str] = []
    fillers = []
    for item in rule.target:
        if isinstance(item, str):
            words.append(item)
        elif isinstance(child := match.children[item], Word):
            words.append(child.word)
        elif child is not None:
            fillers.append(chosen[child])
            words += chosen[child].words
    return Candidate(cost, tuple(words), rule, match, tuple(fillers))
