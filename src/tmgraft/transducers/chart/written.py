"""Transducers whose rules are written out, by people or by the locale data, and can be read in both directions."""

from collections.abc import Iterable, Sequence, Set
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from tmgraft.transducers.chart.rules import START_STATE, Rule, cheapest_first, is_label

NO_SLOT = 0


class Token(NamedTuple):
    """One symbol of a pattern, with its written form and the white space before it.

    A label or class word is a slot: it has a number, which its partner on the other side shares.
    """

    symbol: str
    text: str = ""
    gap: str = " "
    slot: int = NO_SLOT


class WrittenRule(NamedTuple):
    label: str
    source: tuple[Token, ...]
    target: tuple[Token, ...]
    cost: float

    def consumes_nothing(self) -> bool:
        """Whether the rule only gives a new label to a labelled edge."""
        return len(self.source) == 1 and is_label(self.source[0].symbol)

    def compiled(self, spelled: bool) -> Rule:
        places = {token.slot: place for place, token in enumerate(self.source) if token.slot}
        target = tuple(places[token.slot] if token.slot else token.symbol for token in self.target)
        sources = [place for place, token in enumerate(self.source) if not token.slot]
        targets = [place for place, token in enumerate(self.target) if not token.slot]
        spelling = tuple((token.gap, token.text) for token in self.target) if spelled else ()
        return Rule(self.label, target, self.cost, diagonal_links(sources, targets), spelling)


def diagonal_links(sources: Sequence[int], targets: Sequence[int]) -> list[tuple[int, int]]:
    """Link two runs of positions in order, so that each position has a link unless the other run is empty."""
    count = max(len(sources), len(targets)) if sources and targets else 0
    return [(sources[n * len(sources) // count], targets[n * len(targets) // count]) for n in range(count)]


def empty_cycle(rules: Iterable[WrittenRule]) -> list[WrittenRule]:
    """Rules that could be applied one after another for ever, if there are any."""
    relabelling = {(rule.source[0].symbol, rule.label): rule for rule in rules if rule.consumes_nothing()}
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for used, made in relabelling:
        sorter.add(made, used)
    try:
        sorter.prepare()
    except CycleError as error:
        labels = error.args[1]
        return [relabelling[step] for step in pairwise(labels)]
    return []


class WrittenTransducer:
    """`spelled` says that the rules' case and spacing are meant, and not those of lowercased model words."""

    def __init__(self, name: str, written: Sequence[WrittenRule], spelled: bool = True) -> None:
        self.name, self.written, self.spelled = name, written, spelled
        self._following: list[dict[str, int]] = [{}]
        self._ending: dict[int, dict[str, list[WrittenRule]]] = {}
        self._compiled: dict[tuple[int, str], list[Rule]] = {}
        for rule in written:
            state = START_STATE
            for token in rule.source:
                state = self._following[state].setdefault(token.symbol, len(self._following))
                if state == len(self._following):
                    self._following.append({})
            self._ending.setdefault(state, {}).setdefault(rule.label, []).append(rule)
        self.first_symbols: Set[str] = set(self._following[START_STATE])

    def reversed(self) -> WrittenTransducer:
        """The transducer from target to source, without the rules that would consume nothing in that direction."""
        rules = [WrittenRule(label, target, source, cost) for label, source, target, cost in self.written if target]
        while cycle := empty_cycle(rules):
            rules.remove(cycle[-1])
        return WrittenTransducer(self.name, rules, self.spelled)

    def made_labels(self) -> set[str]:
        return {rule.label for rule in self.written}

    def used_labels(self) -> set[str]:
        return {token.symbol for rule in self.written for token in rule.source if is_label(token.symbol)}

    def branches(self, state: int) -> int:
        return len(self._following[state])

    def step(self, state: int, symbol: str) -> int | None:
        return self._following[state].get(symbol)

    def symbols_after(self, state: int) -> Iterable[str]:
        return self._following[state]

    def labels(self, state: int) -> Iterable[str]:
        return self._ending.get(state, ())

    def rules(self, state: int, label: str) -> Sequence[Rule]:
        if (state, label) not in self._compiled:
            self._compiled[state, label] = cheapest_first(
                one.compiled(self.spelled) for one in self._ending[state][label]
            )
        return self._compiled[state, label]
