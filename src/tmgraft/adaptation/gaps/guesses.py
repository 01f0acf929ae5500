"""Say an unknown word again in known ones: as another form of it, or as the parts of a compound."""

from collections.abc import Callable
from functools import lru_cache

from tmgraft.smt.endings import Swaps, known_forms
from tmgraft.text.compounds import CACHED_WORDS, LONGEST_COMPOUND, CompoundSplitter
from tmgraft.text.types import Prepared

FORMS = 2
# A part this short must be so common, or every word would have one.
SHORT_PART, COMMON = 3, 10
# Languages that write every noun with a capital, where that marks no name.
CAPITALISE_NOUNS = ("de", "lb")


class Guesser:
    def __init__(self, swaps: Swaps, frequency: Callable[[str], int]) -> None:
        self._swaps, self._frequency = swaps, frequency
        self._splitter = CompoundSplitter(self._part_frequency, SHORT_PART)
        self.paraphrases = lru_cache(maxsize=CACHED_WORDS)(self._paraphrases)

    def _paraphrases(self, word: str) -> list[tuple[str, ...]]:
        if len(word) > LONGEST_COMPOUND:
            return []
        if forms := known_forms(word, self._swaps, self._frequency):
            return [(form,) for form in forms[:FORMS]]
        parts = self._splitter.parts(word)
        return [tuple(map(self._known, parts))] if len(parts) > 1 else []

    def _known(self, part: str) -> str:
        return part if self._frequency(part) else known_forms(part, self._swaps, self._frequency)[0]

    def _part_frequency(self, part: str) -> int:
        count = self._frequency(part)
        if len(part) <= SHORT_PART:
            return count * (count >= COMMON)
        return count or int(len(part) > SHORT_PART + 1 and bool(known_forms(part, self._swaps, self._frequency)))


def common_words(source: Prepared, language: str) -> frozenset[str]:
    """The words that are no names, by their case. A capital marks one, unless the language or a title explains it."""
    words = [(word, token) for word, token in zip(source.words, source.tokens, strict=True) if word.isalpha()]
    is_title = all(token[0].isupper() for _, token in words if len(token) > SHORT_PART)
    return frozenset(
        word
        for position, (word, token) in enumerate(words)
        if token[1:] == token[1:].lower()
        and (not token[0].isupper() or not position or is_title or language in CAPITALISE_NOUNS)
    )
