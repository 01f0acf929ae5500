"""Find the new pairs that bear on an input."""

import operator
from collections.abc import Callable, Sequence
from itertools import pairwise
from threading import Lock

from tmgraft.adaptation.new_pair import NewPair
from tmgraft.adaptation.terms import Phrase
from tmgraft.memory.corrections import Addition

# A word, or two side by side. Each leads to at most so many new pairs, the newest.
Key = str | tuple[str, str]
NEWEST = 40


def keys_of(words: Phrase) -> list[Key]:
    return list(dict.fromkeys([*words, *pairwise(words)]))


class PairIndex:
    """Searches need no lock: a list is only ever added to, and the index as a whole replaced."""

    def __init__(self, new_pair_of: Callable[[Addition], NewPair | None]) -> None:
        self._new_pair_of, self._lock = new_pair_of, Lock()
        self._pairs: dict[int, NewPair | None] = {}
        self._postings: dict[Key, list[NewPair]] = {}
        self._additions: Sequence[Addition] = ()

    def follow(self, additions: Sequence[Addition]) -> PairIndex:
        """Index these pairs, the oldest first. That is quick if the list only continues the one given before."""
        with self._lock:
            known = len(self._additions)
            if additions is not self._additions:
                goes_on = all(map(operator.is_, self._additions, additions, strict=False))
                if goes_on and len(additions) <= known and additions:  # an earlier state of the same list
                    return self
                goes_on &= len(additions) >= known
                postings = self._postings if goes_on else {}
                for addition in additions[known if goes_on else 0 :]:
                    if addition.id not in self._pairs:
                        self._pairs[addition.id] = self._new_pair_of(addition)
                    if new_pair := self._pairs[addition.id]:
                        new_pair.is_correction = addition.is_correction
                        for key in keys_of(new_pair.words):
                            postings.setdefault(key, []).append(new_pair)
                self._postings, self._additions = postings, additions
        return self

    def get(self, segment_id: int) -> NewPair | None:
        return self._pairs.get(segment_id)

    def having(self, key: Key) -> list[NewPair]:
        """The newest first."""
        return self._postings.get(key, [])[: -NEWEST - 1 : -1]
