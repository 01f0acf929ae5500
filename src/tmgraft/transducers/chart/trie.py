"""Source patterns in the breadth-first arrays of a phrase table's trie, walked from Python."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence, Set
from functools import lru_cache

from tmgraft.core.arrays import Array
from tmgraft.transducers.chart.rules import START_STATE

CACHED_STEPS = 200_000


class ArrayTrie:
    """The half of a transducer that matches symbols."""

    def __init__(self, vocabulary: Sequence[str], node_word: Array, first_child: Array) -> None:
        self._vocabulary = vocabulary
        self._ids = dict(zip(vocabulary, range(len(vocabulary)), strict=True))
        # Memory views give plain integers, several times faster than arrays or calls to a kernel do.
        self._node_word, self._first_child = node_word.data, first_child.data
        self.step: Callable[[int, str], int | None] = lru_cache(CACHED_STEPS)(self._step)
        self.first_symbols: Set[str] = set(self.symbols_after(START_STATE))

    def _step(self, state: int, symbol: str) -> int | None:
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
        return map(self._vocabulary.__getitem__, words)
