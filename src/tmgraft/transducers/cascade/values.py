"""The dates, times, numbers and protected tokens of a segment, with the ways to write them in the other language."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tmgraft.text.prepare import NUMBER
from tmgraft.text.types import Prepared, is_class_word
from tmgraft.transducers.cascade.cascade import Cascade
from tmgraft.transducers.chart.candidates import Candidates
from tmgraft.transducers.chart.drafting import Output, outputs
from tmgraft.transducers.chart.graph import Constituent, Graph
from tmgraft.transducers.chart.rules import label_symbol

# Labels whose members can take each other's place without a change to the words round them.
VALUE_LABELS = frozenset(map(label_symbol, ["DATE", "MONTH", "WEEKDAY", "TIME", "NUMBER", "LITERAL"]))
WAYS_TO_WRITE = 40


class Value(NamedTuple):
    """Tokens `start:stop`, and their translations, best first."""

    start: int
    stop: int
    label: str
    translations: list[list[Output]]


def value_edges(cascade: Cascade, words: Sequence[str], tokens: Sequence[str] | None = None) -> list[Constituent]:
    graph = Graph.of_sentence(words, tokens)
    cascade.apply(graph)
    return [edge for edge in graph.constituents if edge.label in VALUE_LABELS]


def find_values(cascade: Cascade, segment: Prepared) -> list[Value]:
    """The values, longest first. A reading that earns no benefit, such as a day of 500, is left out."""
    candidates = Candidates(WAYS_TO_WRITE)
    edges = [edge for edge in value_edges(cascade, segment.words, segment.tokens) if candidates.of(edge)[0].cost < 0]
    edges.sort(key=lambda edge: (edge.start - edge.stop, candidates.of(edge)[0].cost))
    return [Value(edge.start, edge.stop, edge.label, list(map(outputs, candidates.of(edge)))) for edge in edges]


def places_in(target: Prepared, value: Value) -> list[range]:
    """Where a segment has one of the value's translations, longest first."""
    written = list(map(_comparable, target.words, target.tokens, strict=False))
    forms = {tuple(_comparable(one.word, one.text or one.word) for one in form) for form in value.translations if form}
    places = {
        range(start, start + len(form))
        for form in forms
        for start in range(len(written))
        if tuple(written[start : start + len(form)]) == form
    }
    return sorted(places, key=lambda place: (-len(place), place.start))


def _comparable(word: str, token: str) -> str:
    """Numbers compare by their digits, since languages group and pad them differently."""
    if word == NUMBER:
        return re.sub(r"\D", "", token).lstrip("0") or "0"
    return token if is_class_word(word) else word
