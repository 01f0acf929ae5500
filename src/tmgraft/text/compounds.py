"""Split a compound into words that a text has on their own, by their frequencies (Koehn and Knight 2003)."""

import math
from collections.abc import Callable
from functools import lru_cache

SHORTEST_PART = 4
# So many letters may join two parts, as the s of "Arbeitsfläche" does.
LONGEST_JOINT = 2
# A split must beat the whole word's ln frequency by this much.
SPLIT_COST = 0.3
UNSEEN = math.log(0.1)
# Longer strings are no words of any language, and would take quadratic time.
LONGEST_COMPOUND = 60
CACHED_WORDS = 200_000


class CompoundSplitter:
    def __init__(self, frequency: Callable[[str], int], shortest: int = SHORTEST_PART) -> None:
        self._frequency, self._shortest = frequency, shortest
        self._best = lru_cache(maxsize=CACHED_WORDS)(self._best_split)

    def parts(self, word: str) -> tuple[str, ...]:
        """Without the joints. A word that is commoner than the geometric mean of its parts stays whole."""
        may_split = 2 * self._shortest <= len(word) <= LONGEST_COMPOUND and word.isalpha()
        return self._best(word)[1] if may_split else (word,)

    def _best_split(self, word: str) -> tuple[float, tuple[str, ...]]:
        frequency, shortest = self._frequency, self._shortest
        best: tuple[float, tuple[str, ...]] = math.log(count) if (count := frequency(word)) else UNSEEN, (word,)
        for cut in range(shortest, len(word) - shortest + 1):
            count, head = max(
                (frequency(word[:end]), word[:end]) for end in range(max(cut - LONGEST_JOINT, shortest), cut + 1)
            )
            if count:
                score, rest = self._best(word[cut:])
                mean = (math.log(count) + score * len(rest)) / (len(rest) + 1) - SPLIT_COST
                if score > UNSEEN and mean > best[0]:
                    best = mean, (head, *rest)
        return best
