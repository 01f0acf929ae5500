"""Put the new pairs' phrases among the search's options."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from tmgraft.adaptation.language_model import NO_FRAGMENTS, fragments_of
from tmgraft.adaptation.packed_pairs import ABSENT, PackedPairs, pack_pairs
from tmgraft.adaptation.phrases import LONGEST_PHRASE, Scoring, count_phrases
from tmgraft.adaptation.selection import Adaptation
from tmgraft.core.arrays import Array
from tmgraft.memory.stored import Stored
from tmgraft.smt.decoder.features import UNKNOWN_WORD
from tmgraft.smt.decoder.options import Options, join_options
from tmgraft.smt.decoder.request import Request
from tmgraft.smt.decoder.vocabulary import OutputVocabulary
from tmgraft.smt.phrases.extract import extract_occurrences

# What an option pays for translating a term otherwise than its correction does. It outweighs the few faults that the
# checks find in a wording which the memory has never had.
OVERRULED = 40.0


class Source(NamedTuple):
    """Where in a new pair a learned option is from."""

    stored: Stored
    source_start: int
    target_start: int


class AdaptedOptions:
    """One input's new pairs, ready for its searches. Their words are numbered in `vocabulary`."""

    def __init__(
        self, adaptation: Adaptation, words: Collection[str], vocabulary: OutputVocabulary, scoring: Scoring
    ) -> None:
        self._adaptation, self._vocabulary, self._scoring = adaptation, vocabulary, scoring
        self._ids = {word: number for number, word in enumerate(words)}
        self._packed: PackedPairs | None = None
        self.fragments = NO_FRAGMENTS
        if adaptation.new_pairs:
            self._packed = pack_pairs(adaptation.new_pairs, self._ids, vocabulary)
            self._occurrences = extract_occurrences(self._packed.aligned, LONGEST_PHRASE)
            self.fragments = fragments_of(self._packed, scoring)

    def added_to(self, options: Options, request: Request) -> Options:
        """The options, with the new pairs counted in, and the learned ones after them."""
        if self._packed is None:
            return options
        words = np.array([self._ids[word] for word in request.words], np.int32)
        for span in request.forced:
            words[span.start : span.stop] = ABSENT
        learned = count_phrases(options, self._packed, self._occurrences, words, self._scoring)
        options = join_options(options, learned)
        unforced = [
            word if number != ABSENT else "" for word, number in zip(request.words, words.tolist(), strict=True)
        ]
        options.features[:, UNKNOWN_WORD] -= self.overruling_costs(unforced, options)
        return options

    def overruling_costs(self, words: Collection[str], options: Options) -> Array:
        rows, costs, terms = options.rows, np.zeros(len(options.rows), np.float32), self._adaptation.terms
        for position, word in enumerate(words):
            if word in terms:
                has_term = np.ones(len(rows), np.bool_)
                for wanted in self._vocabulary.ids(terms[word]):
                    seen = np.append(0, (options.words == wanted).cumsum())
                    has_term &= seen[rows["first_word"] + rows["word_count"]] > seen[rows["first_word"]]
                costs += OVERRULED * ((rows["start"] <= position) & (position < rows["stop"]) & ~has_term)
        return costs

    def source_of(self, reference: int) -> Source:
        assert self._packed is not None
        number, source, target, *_ = self._occurrences[reference].item()
        firsts = self._packed.aligned.source_offsets[number], self._packed.aligned.target_offsets[number]
        return Source(self._adaptation.new_pairs[number].stored, source - int(firsts[0]), target - int(firsts[1]))
