"""A table of the memory's own patterns, seen as a transducer."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.smt.phrases.extract import MONOTONE
from tmgraft.smt.phrases.table import PhraseTable, scores_of
from tmgraft.transducers.chart.rules import Rule, cheapest_first, is_label, label_symbol
from tmgraft.transducers.chart.settings import PatternSearch
from tmgraft.transducers.chart.trie import ArrayTrie

PHRASE = label_symbol("PHRASE")
# Vogel and Ney (2000) score patterns of 2, 3 and 4 symbols at -2.1, -3.3 and -4.6. Both n^1.1 fits that, and the sum of
# 1.1^k for k below n, which is exponential, as they say. Past LONGEST_EXPONENTIAL symbols that grows by equal steps.
GROWTH, LONGEST_EXPONENTIAL = 1.1, 16
# The share of p(source|target), lex(source|target), p(target|source) and lex(target|source) in a corpus probability.
SCORE_SHARES = np.array([0.25, 0.25, 0.25, 0.25])
CACHED_STATES = 20_000


class StoredTransducer(ArrayTrie):
    """A pattern costs less the longer and the likelier it is. Every label in it is linked to its partner.

    `length_feature` is the name and the sign of the weight that scales the benefit of its length.
    """

    def __init__(
        self, table: PhraseTable, settings: PatternSearch, length_feature: tuple[str, int] = ("length_weight", 1)
    ) -> None:
        self.table, self.settings, self._length_feature = table, settings, length_feature
        super().__init__(table.source_vocabulary, table.arrays.node_word, table.arrays.first_child)
        self._first_entry = table.arrays.first_entry.data
        self._labels = set(filter(is_label, table.target_vocabulary))
        self._cached_rules = lru_cache(CACHED_STATES)(self._read_rules)
        # The trie's states are numbered breadth first, so each length has one run of them.
        length_starts = [0]
        while length_starts[-1] < len(self._node_word):
            length_starts.append(self._first_child[length_starts[-1]])
        self._length_stops, lengths = np.array(length_starts[1:]), np.arange(len(length_starts))
        steps = GROWTH ** np.minimum(lengths, LONGEST_EXPONENTIAL)
        self._benefits = lengths**GROWTH if settings.length_benefit == "power" else steps.cumsum() - steps
        self._monotone = table.arrays.reordering[:, MONOTONE] + table.arrays.reordering[:, 3 + MONOTONE]

    def labels(self, state: int) -> Iterable[str]:
        return (PHRASE,) if self._first_entry[state] < self._first_entry[state + 1] else ()

    def rules(self, state: int, label: str) -> Sequence[Rule]:
        return self._cached_rules(state)

    def costs(self, states: Array | int, entries: Array) -> Array:
        """The costs of some rows of the table's entries, given their states."""
        benefit = self.settings.length_weight * self._benefits[self._length_stops.searchsorted(states, "right")]
        benefit += self.settings.monotone_weight * self._monotone[entries["reordering"]]
        return scores_of(entries) @ SCORE_SHARES * -self.settings.probability_weight - benefit

    def rule(self, state: int, entry: int, cost: float) -> Rule:
        arrays = self.table.arrays
        (first, shape, _, reordering, _), scores = arrays.entries[entry].item(), scores_of(arrays.entries[entry])
        words = arrays.words[first : first + arrays.word_counts[shape]].tolist()
        target: list[str | int] = [self.table.target_vocabulary[word] for word in words]
        links = self.table.alignment(entry)
        slots = [link for link in links if target[link[1]] in self._labels]
        for source, position in slots:
            target[position] = source
        cost += self.settings.slot_cost * len(slots)
        name, sign = self._length_feature
        features = {
            name: sign * self._benefits[self._length_stops.searchsorted(state, "right")],
            "probability_weight": scores @ SCORE_SHARES,
            "monotone_weight": self._monotone[reordering],
            "slot_cost": -len(slots),
        }
        return Rule(PHRASE, tuple(target), cost, [link for link in links if link not in slots], (), features)

    def _read_rules(self, state: int) -> list[Rule]:
        first = self._first_entry[state]
        stop = min(self._first_entry[state + 1], first + self.settings.translations)
        costs = self.costs(state, self.table.arrays.entries[first:stop]).tolist()
        return cheapest_first(self.rule(state, entry, cost) for entry, cost in enumerate(costs, start=first))
