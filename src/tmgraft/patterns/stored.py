"""A table of the memory's own patterns, seen as a transducer."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence, Set
from functools import lru_cache

import numpy as np

from tmgraft.formats.arrays import Array
from tmgraft.patterns.rules import START_STATE, Rule, is_label, label_symbol
from tmgraft.patterns.settings import PatternSearch
from tmgraft.smt.phrases.table import PhraseTable

PHRASE = label_symbol("PHRASE")
# Vogel and Ney (2000) score patterns of 2, 3 and 4 symbols at -2.1, -3.3 and -4.6.
LENGTH_EXPONENT = 1.1
# The share of p(source|target), lex(source|target), p(target|source) and lex(target|source) in a corpus probability.
SCORE_SHARES = np.array([0.25, 0.25, 0.25, 0.25])
CACHED_STATES = 20_000


class StoredTransducer:
    """A pattern costs less the longer and the likelier it is. Every label in it is linked to its partner."""

    def __init__(self, table: PhraseTable, settings: PatternSearch) -> None:
        self.table, self.settings = table, settings
        self._ids = table.source_ids
        # Memory views give plain integers, several times faster than arrays or calls to a kernel do.
        self._node_word, self._first_child = table.arrays.node_word.data, table.arrays.first_child.data
        self._first_entry = table.arrays.first_entry.data
        self._labels = set(filter(is_label, table.target_vocabulary))
        self._cached_rules = lru_cache(CACHED_STATES)(self._read_rules)
        self.first_symbols: Set[str] = set(self.symbols_after(START_STATE))
        # The trie's states are numbered breadth first, so each length has one run of them.
        length_starts = [0]
        while length_starts[-1] < len(self._node_word):
            length_starts.append(self._first_child[length_starts[-1]])
        self._length_stops = np.array(length_starts[1:])

    def step(self, state: int, symbol: str) -> int | None:
        word = self._ids.get(symbol)
        if word is None:
            return None
        stop = self._first_child[state + 1]
        following = bisect_left(self._node_word, word, self._first_child[state], stop)
        return following if following < stop and self._node_word[following] == word else None

    def branches(self, state: int) -> int:
        return self._first_child[state + 1] - self._first_child[state]

    def symbols_after(self, state: int) -> Iterable[str]:
        words = self._node_word[self._first_child[state] : self._first_child[state + 1]]
        return map(self.table.source_vocabulary.__getitem__, words)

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
