"""A table of the memory's own patterns, seen as a transducer."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence, Set
from functools import lru_cache

from tmgraft.patterns.rules import Rule, is_label, label_symbol
from tmgraft.patterns.settings import PatternSearch
from tmgraft.smt.phrases.table import PhraseTable

PHRASE = label_symbol("PHRASE")
# Vogel and Ney (2000) score patterns of 2, 3 and 4 symbols at -2.1, -3.3 and -4.6.
LENGTH_EXPONENT = 1.1
# The share of p(source|target), lex(source|target), p(target|source) and lex(target|source) in a corpus probability.
SCORE_SHARES = (0.25, 0.25, 0.25, 0.25)
CACHED_STATES = 20_000


class StoredTransducer:
    """A pattern costs less the longer and the likelier it is. Every label in it is linked to its partner."""

    def __init__(self, table: PhraseTable, settings: PatternSearch) -> None:
        self._table, self._settings = table, settings
        self._ids = table.source_ids
        # Memory views give plain integers, several times faster than arrays or calls to a kernel do.
        self._node_word, self._first_child = table.arrays.node_word.data, table.arrays.first_child.data
        self._first_entry = table.arrays.first_entry.data
        self._labels = {word for word in table.target_vocabulary if is_label(word)}
        # The trie's states are numbered breadth first, so each length has one run of them.
        self._length_starts = [0]
        while self._length_starts[-1] < len(self._node_word):
            self._length_starts.append(self._first_child[self._length_starts[-1]])
        self._cached_rules = lru_cache(CACHED_STATES)(self._read_rules)

    def may_match(self, symbols: Set[str]) -> bool:
        return not self._ids.keys().isdisjoint(symbols)

    def step(self, state: int, symbol: str) -> int | None:
        word = self._ids.get(symbol)
        if word is None:
            return None
        stop = self._first_child[state + 1]
        following = bisect_left(self._node_word, word, self._first_child[state], stop)
        return following if following < stop and self._node_word[following] == word else None

    def symbols_after(self, state: int) -> Iterable[str]:
        words = self._node_word[self._first_child[state] : self._first_child[state + 1]]
        return [self._table.source_vocabulary[word] for word in words.tolist()]

    def labels(self, state: int) -> Iterable[str]:
        return (PHRASE,) if self._first_entry[state] < self._first_entry[state + 1] else ()

    def rules(self, state: int, label: str) -> Sequence[Rule]:
        return self._cached_rules(state)

    def _read_rules(self, state: int) -> list[Rule]:
        settings, arrays, vocabulary = self._settings, self._table.arrays, self._table.target_vocabulary
        first = self._first_entry[state]
        entries = arrays.entries[first : min(self._first_entry[state + 1], first + settings.translations)]
        benefit = settings.length_weight * (bisect_right(self._length_starts, state) - 1) ** LENGTH_EXPONENT
        costs = (entries["scores"] @ SCORE_SHARES * -settings.probability_weight - benefit).tolist()
        rules = []
        for entry, (cost, start, count) in enumerate(
            zip(costs, entries["first_word"].tolist(), entries["word_count"].tolist(), strict=True), first
        ):
            target: list[str | int] = [vocabulary[word] for word in arrays.words[start : start + count].tolist()]
            links = self._table.alignment(entry)
            if not self._labels.isdisjoint(target):
                slots = [link for link in links if target[link[1]] in self._labels]
                links = [link for link in links if link not in slots]
                for source, position in slots:
                    target[position] = source
                cost += settings.slot_cost * len(slots)
            rules.append(Rule(PHRASE, tuple(target), cost, links))
        return rules
