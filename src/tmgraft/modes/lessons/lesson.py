"""One pair, and what can be learned from it. All but its source words is worked out on first use."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Prefix

from tmgraft.checks.checker import Checker
from tmgraft.checks.stems import UNSEEN
from tmgraft.memory.search import Match
from tmgraft.modes.lessons.aligning import content_words, word_probabilities
from tmgraft.modes.lessons.fluency import Lifts, lifts_of
from tmgraft.modes.stored import Stored
from tmgraft.smt.language_model.model import LanguageModel

LONGEST_PHRASE = 4
# A word's translation is a term if it has at most so many words.
LONGEST_TERM = 3

# A pair with more unexplained words than this on either side is too free to tell what each of them stands for.
MOST_UNEXPLAINED = 2
# A translation that has this share of a word's links is the memory's own wording.
USUAL_SHARE = 0.1
# Two words are forms of one if they differ only in their endings.
SHORTEST_STEM, LONGEST_ENDING = 3, 3

Phrase = tuple[str, ...]


class Term(NamedTuple):
    """The content words of a word's translation. It `is_new` if the memory words it otherwise."""

    words: Phrase
    is_new: bool


class Tutor(NamedTuple):
    """What lessons need of the engine. `drafted` translates words with the phrase table alone."""

    stored: Callable[[Match], Stored]
    drafted: Callable[[Phrase], Sequence[str]]
    checker: Checker
    language_model: LanguageModel


class Lesson:
    """A lesson that `outranks` is a correction: its wording is preferred to the memory's."""

    def __init__(self, match: Match, words: Phrase, outranks: bool, tutor: Tutor) -> None:
        self.match, self.words, self.outranks = match, words, outranks
        self._stored, self._drafted, self._checker, self._language_model = tutor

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
    def lifts(self) -> Lifts:
        return lifts_of(self._language_model, self.stored.target.words)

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

    def changes(self, word: str) -> bool:
        """Whether a word's translation is neither the memory's usual one, nor in the engine's own draft."""
        term = self.terms.get(word)
        return bool(term and term.is_new and not self._changed.isdisjoint(term.words))

    def corrects(self, word: str) -> bool:
        """Whether that is all that the translator changed, apart from the words that the engine did not know.

        Most sentences have a word that the memory usually words otherwise, and that holds for their context alone.
        """
        unknown = sum(one.isalpha() and not self._checker.model.source.frequency(one) for one in self.words)
        return self.changes(word) and len(self._changed.difference(self.terms[word].words)) <= unknown

    @cached_property
    def _changed(self) -> set[str]:
        """The translation's content words of which the draft has no form, and that no source word usually has."""
        model, target = self._checker.model, self.stored.target.words
        drafted = self._drafted(self.words)
        is_odd = content_words(model.lexicon.target, model.target.encode([target]).rows)
        is_odd &= word_probabilities(model, self.words, target).max(axis=0) < USUAL_SHARE
        return {word for word in compress(target, is_odd.tolist()) if not any(_is_form(word, one) for one in drafted)}


def _is_form(word: str, other: str) -> bool:
    shared = Prefix.similarity(word, other)
    return word == other or shared >= max(SHORTEST_STEM, max(len(word), len(other)) - LONGEST_ENDING)
