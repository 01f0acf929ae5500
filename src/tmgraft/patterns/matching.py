"""Apply a transducer to a graph: one pass from left to right that extends all partial matches in step."""

from collections.abc import Iterable

from tmgraft.patterns.graph import SILENCE, Constituent, Edge, Graph, Match, Word
from tmgraft.patterns.rules import START_STATE, Transducer
from tmgraft.patterns.tolerance import Tolerance

# A recursive rule would otherwise take cubic time over a long list of dates or letters.
DEEPEST_RECURSION = 12

# Partial matches at one node. Those with the same key go on alike, so only the cheapest is kept.
Partials = dict[tuple[int, int, tuple[Constituent, ...], float], Match]


def apply(transducer: Transducer, graph: Graph, tolerance: Tolerance | None = None) -> list[Constituent]:
    """Add an edge for every match, and return the new edges. They are matched in turn, which serves recursive rules.

    A tolerant match starts and ends with a symbol that the input has.
    """
    if not transducer.may_match(graph.symbols):
        return []
    first_new = len(graph.constituents)
    partials: list[Partials] = [{} for _ in range(graph.last + 1)]
    depths: dict[Edge, int] = {}
    for node, arriving in enumerate(graph.arriving):
        found: dict[tuple[int, str], Constituent] = {}
        for symbol, edge in arriving:  # grows as edges are added
            if depths and depths.get(edge, 0) >= DEEPEST_RECURSION:
                continue
            waiting = partials[edge.start].values()
            for match in _extended(transducer, waiting, symbol, edge):
                _keep(partials[node], match)
                for label in transducer.labels(match.state):
                    constituent = found.get((match.start, label))
                    if constituent is None:
                        constituent = found[match.start, label] = Constituent(match.start, node, label, transducer)
                        depths[constituent] = 1 + max([depths.get(slot, 0) for slot in match.slots], default=0)
                        graph.add(constituent)
                    constituent.matches.append(match)
            if waiting and isinstance(edge, Word) and symbol == edge.word:
                for match in _passing(transducer, waiting, edge, tolerance):
                    _keep(partials[node], match)
        if tolerance is not None:
            for match in list(partials[node].values()):
                for longer in tolerance.omitting(transducer, match):
                    _keep(partials[node], longer)
    return graph.constituents[first_new:]


def _extended(transducer: Transducer, waiting: Iterable[Match], symbol: str, edge: Edge) -> list[Match]:
    """The matches that the edge starts or continues."""
    slot, cost = ((), edge.cost) if isinstance(edge, Word) else ((edge,), 0.0)
    state = transducer.step(START_STATE, symbol)
    extended = [] if state is None else [Match(edge.start, state, (edge,), slot, (), 0.0, cost)]
    for start, state, children, slots, skipped, errors, spent in waiting:
        state = transducer.step(state, symbol)
        if state is not None:
            extended.append(Match(start, state, (*children, edge), slots + slot, skipped, errors, spent + cost))
    return extended


def _passing(transducer: Transducer, waiting: Iterable[Match], word: Word, tolerance: Tolerance | None) -> list[Match]:
    """The matches that go on past a word without matching it."""
    if word.word == SILENCE:
        return [match._replace(cost=match.cost + word.cost) for match in waiting]
    if tolerance is None:
        return []
    return [longer for match in waiting for longer in tolerance.passing(transducer, match, word)]


def _keep(partials: Partials, match: Match) -> None:
    key = (match.start, match.state, match.slots, match.errors)
    if match.cost < partials.setdefault(key, match).cost:
        partials[key] = match
