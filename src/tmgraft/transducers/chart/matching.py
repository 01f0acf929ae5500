"""Apply a transducer to a graph: one pass from left to right that extends all partial matches in step."""

from collections.abc import Iterable
from math import inf

from tmgraft.transducers.chart.graph import SILENCE, Constituent, Edge, Graph, Match, Word
from tmgraft.transducers.chart.rules import START_STATE, Transducer
from tmgraft.transducers.chart.tolerance import Tolerance

# A recursive rule would otherwise take cubic time over a long list of dates or letters.
DEEPEST_NESTING = 16

# Partial matches at one node. Those with the same key go on alike, so only the cheapest is kept.
Partials = dict[tuple[int, int, tuple[Constituent, ...], float], Match]


def apply(
    transducer: Transducer, graph: Graph, tolerance: Tolerance | None = None, max_span: float = inf
) -> list[Constituent]:
    """Add an edge for every match, and return the new edges. They are matched in turn, which serves recursive rules.

    A tolerant match starts and ends with symbols that the input has. A match with slots covers at most `max_span`
    nodes, unless it starts the input.
    """
    first_symbols, first_new = transducer.first_symbols, len(graph.constituents)
    if first_symbols.isdisjoint(graph.symbols):
        return []
    partials: dict[int, Partials] = {}
    for node, arriving in enumerate(graph.arriving):
        found: dict[tuple[int, str], Constituent] = {}
        going_on: list[Match] = []
        for symbol, edge in arriving:  # grows as edges are added
            waiting = partials.get(edge.start)
            if waiting or symbol in first_symbols:
                for match in _extended(transducer, waiting or {}, symbol, edge):
                    room = max_span - node + match.start if match.slots and match.start else inf
                    if room < 0:
                        continue
                    if room > 0:
                        going_on.append(match)
                    for label in transducer.labels(match.state):
                        if (match.start, label) not in found:
                            found[match.start, label] = Constituent(match.start, node, label, transducer, _depth(match))
                            graph.add(found[match.start, label])
                        found[match.start, label].matches.append(match)
            if waiting and isinstance(edge, Word) and symbol == edge.word:
                going_on += _passing(transducer, waiting.values(), edge, tolerance)
        if going_on:
            partials[node] = _recombined(transducer, going_on, tolerance)
    return graph.constituents[first_new:]


def _depth(match: Match) -> int:
    return 1 + max([slot.depth for slot in match.slots]) if match.slots else 1


def _extended(transducer: Transducer, waiting: Partials, symbol: str, edge: Edge) -> list[Match]:
    """The matches that the edge starts or continues."""
    slot, cost = ((), edge.cost) if isinstance(edge, Word) else ((edge,), 0.0)
    if slot and slot[0].depth >= DEEPEST_NESTING:
        return []
    step = transducer.step
    state = step(START_STATE, symbol)
    extended = [] if state is None else [Match(edge.start, state, (edge,), slot, (), 0.0, cost)]
    for match in waiting.values():
        if (state := step(match.state, symbol)) is not None:
            start, _, children, slots, skipped, errors, spent = match
            extended.append(Match(start, state, (*children, edge), slots + slot, skipped, errors, spent + cost))
    return extended


def _passing(transducer: Transducer, waiting: Iterable[Match], word: Word, tolerance: Tolerance | None) -> list[Match]:
    """The matches that go on past a word without matching it."""
    if word.word == SILENCE:
        return [match._replace(cost=match.cost + word.cost) for match in waiting]
    if tolerance is None or tolerance.cost(word.word) > tolerance.limit:
        return []
    return [longer for match in waiting for longer in tolerance.passing(transducer, match, word)]


def _recombined(transducer: Transducer, matches: list[Match], tolerance: Tolerance | None) -> Partials:
    if tolerance is not None:
        matches = matches + [longer for match in matches for longer in tolerance.omitting(transducer, match)]
    partials: Partials = {}
    for match in matches:
        if transducer.branches(match.state):
            key = (match.start, match.state, match.slots, match.errors)
            if match.cost < partials.setdefault(key, match).cost:
                partials[key] = match
    return partials
