"""The words that negate in one language, and where a sentence has them."""

from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import NamedTuple

from tmgraft.checks.stems import Vocabulary

GAP, WIDEST_GAP = "…", 5
# What is left of a word without its negative prefix must have so many letters.
SHORTEST_BASE = 3
# A label of at most so many words has no verb for a particle to go with.
VERBLESS_WORDS = 3


class Negated(NamedTuple):
    """Where a sentence has markers that surely negate, how many more may stand for one, and its prefixed words."""

    sure: list[range]
    weak: int
    bases: dict[int, str]


@dataclass(frozen=True)
class Negations:
    """One language's markers: model words with spaces between them, or … where other words may be.

    A `weak` marker, such as "failed", can render a negation, but needs none. An idiom, such as "sin embargo", only
    looks like one. A `dependent` marker, such as "aucun", counts at the start of a clause, or with one of the
    `particles`. `prefixes` turn a word into its opposite.
    """

    sure: Sequence[str] = ()
    weak: Sequence[str] = ()
    idioms: Sequence[str] = ()
    dependent: Sequence[str] = ()
    particles: Sequence[str] = ()
    prefixes: Sequence[str] = ()

    def as_json(self) -> dict[str, list[str]]:
        return {name: sorted(markers) for name, markers in asdict(self).items()}

    @cached_property
    def by_first_word(self) -> dict[str, list[tuple[list[str], str]]]:
        """Each marker's words and the marker itself, the longest first."""
        found: dict[str, list[tuple[list[str], str]]] = {}
        for marker in sorted({*self.sure, *self.weak, *self.idioms}, key=lambda marker: (-len(marker), marker)):
            words = marker.replace(GAP, f" {GAP} ").split()
            found.setdefault(words[0], []).append((words, marker))
        return found

    def markers(self, words: Sequence[str], copied: Collection[str] = ()) -> tuple[list[range], int]:
        """The sure markers and the number of weak ones. Of two that overlap, the first and then the longer counts."""
        sure, weak, free = [], 0, 0
        for start in [n for n, word in enumerate(words) if word in self.by_first_word and word not in copied]:
            for wanted, marker in self.by_first_word[words[start]] if start >= free else ():
                if size := _matched_words(wanted, words[start : start + max(len(wanted), WIDEST_GAP + 2)]):
                    free = start + size
                    if marker not in self.dependent or self._is_supported(words, start):
                        sure += [range(start, free)] * (marker in self.sure)
                        weak += marker in self.weak
                    break
        return sure, weak

    def find(self, words: Sequence[str], vocabulary: Vocabulary, copied: Collection[str]) -> Negated:
        """`copied` words, such as the `None` of a program, negate nothing."""
        prefixes = tuple(self.prefixes)
        bases = {
            position: base
            for position, word in enumerate(words)
            if word.startswith(prefixes)
            for base in (word.removeprefix(prefix) for prefix in prefixes if word.startswith(prefix))
            if len(base) >= SHORTEST_BASE
            and base not in words
            and vocabulary.frequency(base) > vocabulary.frequency(word) / 2
        }
        return Negated(*self.markers(words, copied), bases)

    def _is_supported(self, words: Sequence[str], position: int) -> bool:
        starts_clause = not position or not words[position - 1][0].isalpha()
        return starts_clause or len(words) <= VERBLESS_WORDS or any(word in self.particles for word in words)


def _matched_words(wanted: list[str], words: Sequence[str]) -> int:
    """How many of the first words a marker takes up. One with a gap takes only its first."""
    if GAP in wanted:
        return int(wanted[-1] in words)
    return len(wanted) * (list(words[: len(wanted)]) == wanted)
