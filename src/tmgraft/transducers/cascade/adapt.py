"""Whole-segment matches: rewrite a stored pair for an input that differs from its source only in values."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from tmgraft.text.numbers import format_number
from tmgraft.text.prepare import NUMBER, slice_prepared
from tmgraft.text.restore import Restorer
from tmgraft.text.types import Prepared, is_class_word
from tmgraft.transducers.cascade.cascade import Cascade
from tmgraft.transducers.cascade.splice import splice
from tmgraft.transducers.cascade.values import Value, find_values, places_in
from tmgraft.transducers.chart.drafting import written_form
from tmgraft.transducers.chart.written import diagonal_links

Links = Sequence[Sequence[int]]


class Adapted(NamedTuple):
    """A pair as it would have been stored for the input: the arguments of `Restorer.reuse` after the input."""

    source: Prepared
    target: Prepared
    alignment: list[tuple[int, int]]


class Swap(NamedTuple):
    """A value of the input, the stored source's value in its place, and where the stored translation may have that."""

    new: Value
    old: Value
    places: list[range]


class ValueAdapter:
    """`cascade` is called on first use, which modes that adapt nothing never pay for."""

    def __init__(self, restorer: Restorer, cascade: Callable[[], Cascade]) -> None:
        self._restorer, self._load_cascade = restorer, cascade

    @cached_property
    def cascade(self) -> Cascade:
        return self._load_cascade()

    def adapt(
        self, source: Prepared, match_source: Prepared, match_target: Prepared, alignment: Links = ()
    ) -> Adapted | None:
        """None if the sources differ in more than values, or the stored translation lacks a value that differs."""
        if source.bare or match_source.bare or match_target.bare:  # tags as words cannot be spliced
            return None
        if not self.differ_in_values(set(source.words), match_source.words):
            return None
        values = find_values(self.cascade, source), find_values(self.cascade, match_source)
        swaps = _swaps(source, match_source, match_target, *values)
        if swaps is None:
            return None
        placed = _placed(swaps, alignment)
        changed = [(swap, place) for swap, place in placed if _text(source, swap.new) != _text(match_source, swap.old)]
        claimed = {position for _, place in placed for position in place}
        if not all(place for _, place in changed):
            return None
        if any(claimed.isdisjoint(other) for swap, _ in changed for other in swap.places):
            return None  # the translation would still hold the old value somewhere
        return self._rewritten(source, Adapted(match_source, match_target, [(i, j) for i, j in alignment]), changed)

    def differ_in_values(self, words: set[str], others: Sequence[str]) -> bool:
        """Whether every word that only one of two texts has could be part of a value."""
        return words.symmetric_difference(others) <= self._value_words

    @cached_property
    def _value_words(self) -> set[str]:
        """Every word that some value may hold. Most matches differ in others, and are turned down at once."""
        rules = (rule for transducer in self.cascade.transducers for rule in transducer.written)
        return {token.symbol for rule in rules for token in rule.source}

    def _rewritten(self, source: Prepared, stored: Adapted, changed: list[tuple[Swap, range]]) -> Adapted:
        match_source, target, links = stored
        for swap, place in sorted(changed, key=lambda change: -change[1].start):
            is_capital = target.tokens[0][0].isupper() or (target.words[0] == NUMBER and source.tokens[0].istitle())
            new = self._translation(source, swap.new, place.start == 0 and is_capital)
            target = splice(target, place.start, place.stop, new)
            links = _relinked(links, place, len(new.words))
        for swap, _ in sorted(changed, key=lambda change: -change[0].old.start):
            new, old = slice_prepared(source, swap.new.start, swap.new.stop), range(swap.old.start, swap.old.stop)
            match_source = splice(match_source, old.start, old.stop, new)
            links = [(i, j) for j, i in _relinked([(j, i) for i, j in links], old, len(new.words))]
        return Adapted(match_source, target, links)

    def _translation(self, source: Prepared, value: Value, capitalised: bool) -> Prepared:
        written = list(value.translations[0])
        for position, output in enumerate(written):
            if output.word == NUMBER:
                number = format_number(self._restorer.conventions["numbers"], source, output.sources[0].start)
                written[position] = output._replace(text=number)
        if capitalised and not is_class_word(written[0].word):
            written[0] = written[0]._replace(text=self._restorer.target.capitalise(written[0].text or written[0].word))
        return written_form(written)


def _text(segment: Prepared, value: Value) -> tuple[str, ...]:
    return segment.tokens[value.start : value.stop]


def _swaps(
    source: Prepared, stored: Prepared, target: Prepared, news: list[Value], olds: list[Value]
) -> list[Swap] | None:
    """Read both sources in step, over equal tokens and over values with one label, trying the longest values first."""
    input_text, stored_text = (
        [token if is_class_word(word) else word for word, token in zip(side.words, side.tokens, strict=True)]
        for side in (source, stored)
    )

    def steps(here: int, there: int) -> Iterator[tuple[tuple[int, int], list[Swap]]]:
        for new in (value for value in news if value.start == here):
            for old in (value for value in olds if value.start == there and value.label == new.label):
                if places := places_in(target, old):
                    yield (new.stop, old.stop), [Swap(new, old, places)]
        if here < len(input_text) and there < len(stored_text) and input_text[here] == stored_text[there]:
            yield (here + 1, there + 1), []

    pending: list[tuple[tuple[int, int], list[Swap]]] = [((0, 0), [])]
    visited = set()
    while pending:
        positions, swaps = pending.pop()
        if positions == (len(source.words), len(stored.words)):
            return swaps
        if positions not in visited:
            visited.add(positions)
            pending += reversed([(after, swaps + added) for after, added in steps(*positions)])
    return None


def _placed(swaps: list[Swap], alignment: Links) -> list[tuple[Swap, range]]:
    """A place of its own for each value, or an empty one. Equal values follow the alignment, or else their order."""
    placed: list[tuple[Swap, range]] = []
    claimed: set[int] = set()
    for swap in sorted(swaps, key=lambda swap: swap.old.start - swap.old.stop):
        linked = {j for i, j in alignment if swap.old.start <= i < swap.old.stop}
        place = min(filter(claimed.isdisjoint, swap.places), key=linked.isdisjoint, default=range(0))
        placed.append((swap, place))
        claimed.update(place)
    return placed


def _relinked(links: list[tuple[int, int]], old: range, size: int) -> list[tuple[int, int]]:
    """The links after the second side's positions `old` have become `size` others."""
    inside = diagonal_links(old, range(old.start, old.start + size))
    outside = [(i, j if j < old.start else j + size - len(old)) for i, j in links if j not in old]
    return sorted({*outside, *((i, new) for i, j in links for position, new in inside if position == j)})
