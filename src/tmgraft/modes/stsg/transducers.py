"""A grammar's rules in the form that a translation graph takes: by source side, and by source string."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial

import numpy as np

from tmgraft.modes.stsg.model import SITE, Grammar
from tmgraft.modes.stsg.settings import GrammarSearch
from tmgraft.modes.stsg.shapes import shape_score
from tmgraft.modes.stsg.sides import side_key
from tmgraft.transducers.chart.rules import Rule, cheapest_first
from tmgraft.transducers.chart.trie import ArrayTrie

CACHED_STATES = 20_000
# The weights of a stored rule's scores.
SCORES = ("rule_weight", "order_weight", "inverse_weight", "lexical_weight")


class SideRules:
    """The rules of each unordered source side, whose number serves as a match's state."""

    def __init__(self, grammar: Grammar, settings: GrammarSearch) -> None:
        self._grammar, self._rule_cost = grammar, settings.rule_cost
        self._weights = np.array([getattr(settings, name) for name in SCORES])

    def find(self, text: str) -> int | None:
        keys, key = self._grammar.arrays.side_keys, np.uint64(side_key(text))
        side = int(keys.searchsorted(key))
        return side if side < len(keys) and keys[side] == key else None

    def rules(self, state: int, label: str, places: Sequence[int] = range(1 << 16), reading: float = 0.0) -> list[Rule]:
        """`places` says which child of a match each source leaf is; by default they come in the side's own order.

        `reading` is added to the ln of each rule's weight.
        """
        arrays, words = self._grammar.arrays, self._grammar.target_words
        numbers = range(*arrays.first_rule[state : state + 2].tolist())
        stored = arrays.rules[numbers.start : numbers.stop]
        scores = stored["scores"] + np.array([reading, 0, 0, 0])
        costs, rules = (self._rule_cost - scores @ self._weights).tolist(), []
        spans = zip(stored["first_item"].tolist(), stored["item_count"].tolist(), strict=True)
        for number, cost, values, (first, count) in zip(numbers, costs, scores.tolist(), spans, strict=True):
            items = arrays.items[first : first + count].tolist()
            target = tuple([places[leaf] if word == SITE else words[word] for word, leaf in items])
            links = [(places[leaf], n) for n, (word, leaf) in enumerate(items) if word != SITE and leaf >= 0]
            features = dict(zip(SCORES, values, strict=True), rule_cost=-1.0)
            rules.append(Rule(label, target, cost, links, (), features, self._order(number)))
        return cheapest_first(rules)

    def _order(self, rule: int) -> Callable[[Sequence[str]], float] | None:
        generator = self._grammar.generator
        shape = generator and generator.shapes[generator.rule_shapes[rule]]
        return partial(shape_score, generator.orders, shape) if generator and shape else None


class SourceParser(ArrayTrie):
    """Parses with the source sides in the orders in which the treebank has them."""

    def __init__(self, grammar: Grammar, settings: GrammarSearch) -> None:
        super().__init__(grammar.symbols, grammar.arrays.node_word, grammar.arrays.first_child)
        self._grammar, self._settings, self._sides = grammar, settings, SideRules(grammar, settings)
        self._first_reading = grammar.arrays.first_reading.data
        self._by_label = lru_cache(CACHED_STATES)(self._read_rules)

    def labels(self, state: int) -> Iterable[str]:
        return self._by_label(state) if self._first_reading[state] < self._first_reading[state + 1] else ()

    def rules(self, state: int, label: str) -> Sequence[Rule]:
        return self._by_label(state)[label]

    def _read_rules(self, state: int) -> dict[str, list[Rule]]:
        """The cheapest rules of all the readings of a string."""
        arrays, rules = self._grammar.arrays, []
        readings = arrays.readings[self._first_reading[state] : self._first_reading[state + 1]].tolist()
        for score, label, side, first in sorted(readings, reverse=True)[: self._settings.translations]:
            rules += self._sides.rules(side, self._grammar.labels[label], arrays.places[first:].data, score)
        by_label: dict[str, list[Rule]] = {}
        for rule in cheapest_first(rules)[: self._settings.translations]:
            by_label.setdefault(rule.label, []).append(rule)
        return by_label
