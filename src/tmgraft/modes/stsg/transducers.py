"""A grammar's rules in the form that a translation graph takes: by source side, and by source string."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from tmgraft.modes.chart.rules import Rule
from tmgraft.modes.chart.trie import ArrayTrie
from tmgraft.modes.stsg.model import SITE, Grammar
from tmgraft.modes.stsg.settings import GrammarSearch
from tmgraft.modes.stsg.sides import side_key

CACHED_STATES = 20_000


class SideRules:
    """The rules of each unordered source side, whose number serves as a match's state."""

    def __init__(self, grammar: Grammar, settings: GrammarSearch) -> None:
        self._grammar, self._rule_cost = grammar, settings.rule_cost
        weights = [settings.rule_weight, settings.order_weight, settings.inverse_weight, settings.lexical_weight]
        self._weights = np.array(weights)

    def find(self, text: str) -> int | None:
        keys, key = self._grammar.arrays.side_keys, np.uint64(side_key(text))
        side = int(keys.searchsorted(key))
        return side if side < len(keys) and keys[side] == key else None

    def rules(self, state: int, label: str, places: Sequence[int] = range(1 << 16), cost: float = 0.0) -> list[Rule]:
        """`places` says which child of a match each source leaf is; by default they come in the side's own order."""
        arrays, words = self._grammar.arrays, self._grammar.target_words
        stored = arrays.rules[arrays.first_rule[state] : arrays.first_rule[state + 1]]
        costs = (cost + self._rule_cost - stored["scores"] @ self._weights).tolist()
        rules = []
        for own, first, count in zip(costs, stored["first_item"].tolist(), stored["item_count"].tolist(), strict=True):
            items = arrays.items[first : first + count].tolist()
            target = tuple([places[leaf] if word == SITE else words[word] for word, leaf in items])
            links = [(places[leaf], n) for n, (word, leaf) in enumerate(items) if word != SITE and leaf >= 0]
            rules.append(Rule(label, target, own, links))
        return rules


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
            cost = -self._settings.rule_weight * score
            rules += self._sides.rules(side, self._grammar.labels[label], arrays.places[first:].data, cost)
        by_label: dict[str, list[Rule]] = {}
        for rule in sorted(rules, key=lambda rule: rule.cost)[: self._settings.translations]:
            by_label.setdefault(rule.label, []).append(rule)
        return by_label
