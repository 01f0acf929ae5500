"""The translations of a graph's labelled edges, worked out only when they are asked for."""

from collections.abc import Callable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import count
from operator import getitem, itemgetter
from typing import Any, NamedTuple, cast

from tmgraft.transducers.chart.graph import Constituent, Match, Word
from tmgraft.transducers.chart.rules import Rule

SPARE = 3


class Candidate(NamedTuple):
    """One translation of an edge. `fillers` has the chosen translation of each slot, in target order.

    `order_score` is what its rule's `order` gave.
    """

    cost: float
    words: tuple[str, ...]
    rule: Rule
    match: Match
    fillers: tuple[Candidate, ...] = ()
    order_score: float = 0.0


class Candidates:
    """The `limit` cheapest distinct translations of each edge of one graph, cheapest first.

    The score of a rule's `order`, times `order_weight`, is known only once it is filled. As in cube pruning, more
    translations are then made than are kept.
    """

    def __init__(self, limit: int, order_weight: float = 0.0) -> None:
        self._limit, self._order_weight = limit, order_weight
        self._known: dict[Constituent, list[Candidate]] = {}

    def of(self, edge: Constituent) -> list[Candidate]:
        if edge not in self._known:
            distinct: dict[tuple[str, ...], Candidate] = {}
            wanted = self._limit
            for candidate in self._cheapest_first(edge):
                if candidate.rule.order:
                    candidate, wanted = self._with_order(candidate, candidate.rule.order), SPARE * self._limit
                if candidate.cost < distinct.setdefault(candidate.words, candidate).cost:
                    distinct[candidate.words] = candidate
                if len(distinct) >= wanted:
                    break
            self._known[edge] = sorted(distinct.values(), key=itemgetter(0))[: self._limit]
        return self._known[edge]

    def _with_order(self, candidate: Candidate, order: Callable[[Sequence[str]], float]) -> Candidate:
        fillers = (one.words[0] if len(one.words) == 1 else "" for one in candidate.fillers)
        score = order([item if isinstance(item, str) else next(fillers) for item in candidate.rule.target])
        return candidate._replace(cost=candidate.cost - self._order_weight * score, order_score=score)

    def _cheapest_first(self, edge: Constituent) -> Iterator[Candidate]:
        """Lazy k-best search (Huang and Chiang 2005). An item of the heap has a rank for its rule and for each slot."""
        heap, serial = [], count()
        for match in edge.matches:
            choices: list[Sequence[Rule | Candidate]] = [edge.transducer.rules(match.state, edge.label)]
            choices += map(self.of, match.slots)
            cost = match.cost
            for choice in choices:
                cost += choice[0].cost
            heap.append((cost, next(serial), match, choices, (0,) * len(choices)))
        heapify(heap)
        while heap:
            cost, _, match, choices, ranks = heappop(heap)
            rule, *fillers = cast(Any, map(getitem, choices, ranks, strict=False))
            yield _filled(cost, rule, match, dict(zip(match.slots, fillers, strict=True)))
            # Raising only the ranks up to the first that is not 0 reaches each combination once.
            for slot, (choice, rank) in enumerate(zip(choices, ranks, strict=True)):
                if rank + 1 < len(choice):
                    dearer, raised = cost + choice[rank + 1].cost - choice[rank].cost, rank + 1
                    heappush(heap, (dearer, next(serial), match, choices, (*ranks[:slot], raised, *ranks[slot + 1 :])))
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
