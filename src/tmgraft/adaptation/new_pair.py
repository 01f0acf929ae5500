"""One pair, and what can be learned from it. All but its source words is worked out on first use."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from tmgraft.adaptation.nouns import with_nouns_linked
from tmgraft.adaptation.terms import LONGEST_TERM, Change, Phrase, Term, changes_of, lost_words, terms_of
from tmgraft.adaptation.word_features import PairFeatures, features_of
from tmgraft.checks.checker import Checker
from tmgraft.memory.search import Match
from tmgraft.memory.stored import Stored
from tmgraft.smt.decoder.decoder import Step


class Analysers(NamedTuple):
    """What new pairs need of the engine. `drafted` translates words with the phrase table alone."""

    stored: Callable[[Match], Stored]
    drafted: Callable[[Phrase], Sequence[Step]]
    checker: Checker


class NewPair:
    """A pair that came after the build. If it `is_correction`, its wording is preferred to the memory's.

    If it `is_trained`, the models have counted it already.
    """

    def __init__(
        self, match: Match, words: Phrase, is_correction: bool, is_trained: bool, analysers: Analysers
    ) -> None:
        self.match, self.words, self.is_correction, self.is_trained = match, words, is_correction, is_trained
        self._stored, self._drafted, self._checker = analysers

    @cached_property
    def stored(self) -> Stored:
        stored = self._stored(self.match)
        return with_nouns_linked(self._checker.model, stored, self._checker.languages) if self.is_correction else stored

    @cached_property
    def is_usable(self) -> bool:
        """A copy or a wholly free translation may be right for its own source, but says nothing of another."""
        source, target = self.stored.source, self.stored.target
        if not self.stored.links or (target.words == self.words and len(self.words) > 1):
            return False
        return len(self.words) <= LONGEST_TERM or not self._checker.is_no_translation(source, target)

    @cached_property
    def features(self) -> PairFeatures:
        return features_of(self._checker.model, self.stored)

    @cached_property
    def terms(self) -> dict[str, Term]:
        return terms_of(self._checker.model, self.stored, self._checker.languages)

    @cached_property
    def changes(self) -> dict[str, Change]:
        draft = [word for step in self._drafted(self.words) for word in step.words]
        # A draft that loses a word does not show its old wording, so the word is drafted alone too.
        lost = lost_words(self._checker.model, [word for word, term in self.terms.items() if term.is_new], draft)
        draft += [word for one in lost for step in self._drafted((one,)) for word in step.words]
        return changes_of(self._checker.model, self.stored, self.terms, draft)
