"""Add options for an input's gaps: the words that the memory has never, or hardly ever, seen."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from tmgraft.adaptation.gaps.background import pool_counts
from tmgraft.adaptation.gaps.guesses import Guesser
from tmgraft.checks.coverage import NO_STEMS, OutputStems, option_coverage
from tmgraft.checks.model import CheckModel
from tmgraft.core.arrays import Array
from tmgraft.smt.decoder.decoder import Decoder
from tmgraft.smt.decoder.features import FIRST_OPTION_FEATURE, UNKNOWN_WORD, Weights
from tmgraft.smt.decoder.options import BACKGROUND, GUESSED, PHRASE, Options, given_options, join_options, take_options
from tmgraft.smt.decoder.request import Request
from tmgraft.smt.decoder.vocabulary import OutputVocabulary
from tmgraft.smt.endings import Swaps
from tmgraft.text.compounds import CACHED_WORDS

# The memory has no wording of its own for a word that it has at most so often. One such link is often an accident.
GAP_COUNT = 2
# A word that the tables have translated at most so often also gets guesses: so many for each paraphrase.
GUESS_COUNT, GUESSES = 1, 4
# A guess must have a word of more letters than this.
FUNCTION_LETTERS = 2


class GapFiller:
    def __init__(self, decoder: Decoder, model: CheckModel, stems: OutputStems, swaps: Swaps | None) -> None:
        self._decoder, self._model, self._stems = decoder, model, stems
        self._frequency = lru_cache(maxsize=CACHED_WORDS)(self._table_frequency)
        self._guesser = None if swaps is None else Guesser(swaps, self._frequency)
        self._guesses = lru_cache(maxsize=CACHED_WORDS)(self._decoded)

    def is_gap(self, word: str) -> bool:
        return word[0].isalpha() and self._model.source.frequency(word) <= GAP_COUNT

    def is_in_background(self, word: str) -> bool:
        return BACKGROUND in self._decoder.tables and self._decoder.tables[BACKGROUND].frequency(word) > 0

    def stand_in(self, word: str) -> str:
        """The known word that is most like this one: itself, another form of it, or its last part."""
        is_unknown = self._guesser and word.isalpha() and not self._model.source.frequency(word)
        paraphrases = self._guesser.paraphrases(word) if self._guesser and is_unknown else ()
        return paraphrases[0][-1] if paraphrases else word

    def is_guess(self, word: str, translation: str) -> bool:
        """Whether a word of a draft came from a guess."""
        guesses = self._guesses(word) if word != translation and self._frequency(word) <= GUESS_COUNT else ()
        return any(guess in translation for words, _ in guesses for guess in words if len(guess) > FUNCTION_LETTERS)

    def fill(self, costs: Weights, request: Request, options: Options, vocabulary: OutputVocabulary) -> Options:
        """`costs` are what a `background` option and a `guess` pay beyond their own scores."""
        forced = {position for span in request.forced for position in range(span.start, span.stop)}
        if BACKGROUND in self._decoder.tables:
            options = self._with_background(options, request, costs["background"])
        for position, word in enumerate(request.words):
            is_wanted = word in request.common_words and self._frequency(word) <= GUESS_COUNT and position not in forced
            if is_wanted and (guesses := self._guesses(word)):
                spans = [(position, position + 1, vocabulary.ids(words)) for words, _ in guesses]
                given = given_options(GUESSED, spans)
                given.features[:] = [row for _, row in guesses]
                given.features[:, UNKNOWN_WORD] -= costs["guess"]
                options = join_options(options, given)
        return options

    def _with_background(self, own: Options, request: Request, cost: float) -> Options:
        """Only phrases that keep to the memory's wording for the words that it has."""
        options = self._decoder.table_options(BACKGROUND, request)
        is_gap = np.array(list(map(self.is_gap, request.words)))
        words = self._model.source.encode([request.words]).rows
        coverage = option_coverage(options, self._model.lexicon, words, self._stems, is_gap, (NO_STEMS, NO_STEMS))
        options = take_options(options, np.flatnonzero(~coverage.features.any(axis=1)))
        ours, theirs = (self._decoder.tables[kind].arrays.entries for kind in (PHRASE, BACKGROUND))
        options = take_options(options, pool_counts(own, options, ours, theirs))
        options.features[:, UNKNOWN_WORD] -= cost
        return join_options(own, options)

    def _table_frequency(self, word: str) -> int:
        return sum(
            self._decoder.tables[kind].frequency(word) for kind in (PHRASE, BACKGROUND) if kind in self._decoder.tables
        )

    def _decoded(self, word: str) -> list[tuple[list[str], Array]]:
        """The best translations of a word's paraphrases, with their features."""
        found = []
        for words in self._guesser.paraphrases(word) if self._guesser else ():
            best = self._decoder.nbest(Request(words), GUESSES)
            features = best.features[:, FIRST_OPTION_FEATURE:].astype(np.float32)
            ranks = (rank for rank in range(len(features)) if self._is_sure(words, best.words(rank)))
            found += [(best.words(rank), features[rank]) for rank in ranks]
        return found

    def _is_sure(self, words: Sequence[str], translation: Sequence[str]) -> bool:
        """A guess on top of an accident of alignment is worse than a copy. The background's words go unjudged."""
        sides = self._model.encode([(words, translation)])
        ours, theirs = (np.any(found.is_rendered, axis=1) for found in self._model.evidence(sides))
        is_content = self._model.lexicon.target["is_content"][sides[1].rows["stems"][:, 0]]
        is_content &= np.array([word[0].isalpha() and len(word) > FUNCTION_LETTERS for word in translation])
        if any(self.is_gap(word) and self.is_in_background(word) for word in words):
            return bool(is_content.any())
        return bool(ours.all() and is_content.any() and theirs[is_content].all())
