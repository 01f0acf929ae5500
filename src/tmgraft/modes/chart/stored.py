"""A table of the memory's own patterns, seen as a transducer."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.modes.chart.rules import Rule, is_label, label_symbol
from tmgraft.modes.chart.settings import PatternSearch
from tmgraft.modes.chart.trie import ArrayTrie
from tmgraft.smt.phrases.table import PhraseTable

PHRASE = label_symbol("PHRASE")
# Vogel and Ney (2000) score patterns of 2, 3 and 4 symbols at -2.1, -3.3 and -4.6.
LENGTH_EXPONENT = 1.1
# The share of p(source|target), lex(source|target), p(target|source) and lex(target|source) in a corpus probability.
SCORE_SHARES = np.array([0.25, 0.25, 0.25, 0.25])
CACHED_STATES = 20_000


class StoredTransducer(ArrayTrie):
    """A pattern costs less the longer and the likelier it is. Every label in it is linked to its partner."""

    def __init__(self, table: PhraseTable, settings: PatternSearch) -> None:
        self.table, self.settings = table, settings
        super().__init__(table.source_vocabulary, table.arrays.node_word, table.arrays.first_child)
        self._first_entry = table.arrays.first_entry.data
        self._labels = set(filter(is_label, table.target_vocabulary))
        self._cached_rules = lru_cache(CACHED_STATES)(self._read_rules)
        # The trie's states are numbered breadth first, so each length has one run of them.
        length_starts = [0]
        while length_starts[-1] < len(self._node_word):
            length_starts.append(self._first_child[length_starts[-1]])
        self._length_stops = np.array(length_starts[1:])

    def labels(self, state: int) -> Iterable[str]:
        return (PHRASE,) if self._first_entry[state] < self._first_entry[state + 1] else ()

    def rules(self, state: int, label: str) -> Sequence[Rule]:
        return self._cached_rules(state)

    def costs(self, states: Array | int, entries: Array) -> Array:
        """The costs of some rows of the table's entries, given their states."""
        benefit = self.settings.length_weight * self._length_stops.searchsorted(states, "right") ** LENGTH_EXPONENT
        return entries["scores"] @ SCORE_SHARES * -self.settings.probability_weight - benefit

    def rule(self, entry: int, cost: float) -> Rule:
        _, _, _, first, _, count, *_ = self.table.arrays.entries[entry].item()
        words = self.table.arrays.words[first : first + count].tolist()
        target: list[str | int] = [self.table.target_vocabulary[word] for word in words]
        links = self.table.alignment(entry)
        slots = [link for link in links if target[link[1]] in self._labels]
        for source, position in slots:
            target[position] = source
        cost += self.settings.slot_cost * len(slots)
        return Rule(PHRASE, tuple(target), cost, [link for link in links if link not in slots])

    def _read_rules(self, state: int) -> list[Rule]:
        first = self._first_entry[state]
        stop = min(self._first_entry[state + 1], first + self.settings.translations)
        return list(
            map(self.rule, range(first, stop), self.costs(state, self.table.arrays.entries[first:stop]).tolist())
        )
