"""One pair, and what can be learned from it. All but its source words is worked out on first use."""

from collections.abc import Callable
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np

from tmgraft.checks.checker import Checker
from tmgraft.checks.stems import UNSEEN
from tmgraft.memory.search import Match
from tmgraft.modes.lessons.aligning import content_words, word_probabilities
from tmgraft.modes.stored import Stored

LONGEST_PHRASE = 4
# A word's translation is a term if it has at most so many words.
LONGEST_TERM = 3

# A pair with more unexplained words than this on either side is too free to tell what each of them stands for.
MOST_UNEXPLAINED = 2
# A translation that has this share of a word's links is the memory's own wording.
USUAL_SHARE = 0.1

Phrase = tuple[str, ...]


class Term(NamedTuple):
    """The content words of a word's translation. It `is_new` if the memory words it otherwise."""

    words: Phrase
    is_new: bool


class Lesson:
    """A lesson that `outranks` is a correction: its wording is preferred to the memory's."""

    def __init__(
        self, match: Match, words: Phrase, outranks: bool, stored: Callable[[Match], Stored], checker: Checker
    ) -> None:
        self.match, self.words, self.outranks, self._stored, self._checker = match, words, outranks, stored, checker

    @cached_property
    def stored(self) -> Stored:
        return self._stored(self.match)

    @cached_property
    def is_usable(self) -> bool:
        """A copy or a wholly free translation may be right for its own source, but says nothing of another."""
        found = self._checker.of_stored(self.match.source, self.match.target)
        is_copy = self.stored.target.words == self.words and len(self.words) > 1
        return (
            bool(self.stored.links)
            and not is_copy
            and not any(one.is_grave and len(self.words) > LONGEST_TERM for one in found)
        )

    @cached_property
    def phrases(self) -> dict[Phrase, Phrase]:
        """Its phrase pairs whose edges are linked (Koehn, Och and Marcu 2003)."""
        links, target, found = self.stored.links, self.stored.target.words, {}
        linked = sorted({i for i, _ in links})
        for number, start in enumerate(linked):
            for last in linked[number : number + LONGEST_PHRASE]:
                own = [j for i, j in links if start <= i <= last]
                low, high = min(own), max(own)
                is_closed = all(start <= i <= last for i, j in links if low <= j <= high)
                if is_closed and last - start < LONGEST_PHRASE and high - low < 2 * LONGEST_PHRASE:
                    found[self.words[start : last + 1]] = target[low : high + 1]
        return found

    @cached_property
    def terms(self) -> dict[str, Term]:
        """For each word that translators never drop, and that surely has a translation of its own here, that one.

        It is sure if the lexicon knows it, or if hardly any other word of the pair is unexplained.
        """
        model, target = self._checker.model, self.stored.target.words
        sides = model.encode([(self.words, target)])
        contents = [content_words(stems, side.rows) for stems, side in zip(model.lexicon[:2], sides, strict=True)]
        is_left = [
            own & ~np.any(found.is_rendered, axis=1) for own, found in zip(contents, model.evidence(sides), strict=True)
        ]
        is_plain = max(own.sum() for own in is_left) <= MOST_UNEXPLAINED
        source_stems = sides[0].rows["stems"][:, 0]
        is_term = contents[0] & (model.lexicon.source["is_required"][source_stems] | (source_stems == UNSEEN))
        content_words_of_target = set(compress(target, contents[1].tolist()))
        terms = {}
        for position in np.flatnonzero(is_term & (is_plain | ~is_left[0])).tolist():
            translation = self.phrases.get((self.words[position],), ())
            wanted = tuple(filter(content_words_of_target.__contains__, translation))
            if wanted and len(translation) <= LONGEST_TERM:
                share = float(word_probabilities(model, [self.words[position]], wanted).max())
                terms[self.words[position]] = Term(
                    wanted, is_new=share < USUAL_SHARE and source_stems[position] != UNSEEN
                )
        return terms
