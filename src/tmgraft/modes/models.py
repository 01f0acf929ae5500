"""The models that the modes share. All are memory-mapped."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from tmgraft.checks.checker import Checker
from tmgraft.checks.model import CheckModel
from tmgraft.checks.stems import UNSEEN
from tmgraft.checks.suspects import Suspects
from tmgraft.core.arrays import Array, numbered
from tmgraft.formats.arrays import load_json
from tmgraft.formats.segment import Segment
from tmgraft.memory.examples import Examples
from tmgraft.memory.neighbours import nearest_examples
from tmgraft.memory.search import Match, Matcher, Ranking
from tmgraft.modes.cascade.adapt import ValueAdapter
from tmgraft.modes.cascade.shapes import ShapeIndex
from tmgraft.modes.coverage import Coverage, OutputStems, option_coverage
from tmgraft.modes.gaps.filler import GapFiller
from tmgraft.modes.lessons.aligning import align_on_arrival
from tmgraft.modes.lessons.index import LessonIndex
from tmgraft.modes.lessons.lesson import Lesson, Tutor
from tmgraft.modes.lessons.phrases import STRENGTH, Scoring
from tmgraft.modes.stored import Stored
from tmgraft.modes.weights import EngineWeights
from tmgraft.smt.decoder.decoder import Decoder
from tmgraft.smt.decoder.features import weight_vector
from tmgraft.smt.decoder.options import PHRASE, Options
from tmgraft.smt.decoder.request import Output, Request
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.smt.neural.model import JointModel
from tmgraft.smt.phrases.table import PhraseTable
from tmgraft.smt.word_forms.model import WordForms
from tmgraft.text.compounds import SHORTEST_PART
from tmgraft.text.restore import Restorer
from tmgraft.text.syntax.parser import Parsed

# The part with the written forms in text from elsewhere. They serve for words that the memory has at most so often.
USUAL_FORMS, SELDOM = "usual_forms.json", 5
SUGGESTED = 16


class BackEnd(Protocol):
    def translate(self, requests: Sequence[Request]) -> list[Output]: ...


@dataclass
class Models:
    """A mode opens any model of its own from `parts`, which has the path of each part of the engine."""

    parts: Mapping[str, Path]
    settings: Mapping[str, Any]
    memory: Matcher
    examples: Examples
    restorer: Restorer
    decoder: Decoder
    weights: EngineWeights
    adapter: ValueAdapter
    shapes: ShapeIndex | None

    def __post_init__(self) -> None:
        self.use_weights(self.weights)
        self.lessons = self.lesson_index()
        self.restorer.speller.head_of = self._head_of
        self.restorer.speller.form_of = self._form_of if USUAL_FORMS in self.parts else None
        if "word_forms" in self.parts or "background_phrases" in self.parts:
            self.decoder.fill_gaps = lambda *arguments: self.gaps.fill(self.weights.weights["gaps"], *arguments)

    def use_weights(self, weights: EngineWeights) -> None:
        self.weights = weights
        self.decoder.weights = weight_vector(weights.of_decoder)

    @property
    def max_words(self) -> int:
        return self.settings["cleaning"]["max_words"]

    @property
    def language_model(self) -> LanguageModel:
        return self.decoder.language_model

    @property
    def phrases(self) -> PhraseTable:
        return self.decoder.tables[PHRASE]

    @cached_property
    def back_end(self) -> BackEnd:
        """Our decoder, or Moses if the engine was built for that."""
        if "moses" not in self.parts:
            return self.decoder
        from tmgraft.smt.moses.decoder import MosesDecoder

        return MosesDecoder(self.settings["moses"]["path"], self.parts["moses"])

    @cached_property
    def checker(self) -> Checker:
        """An engine of format 1 has no part for the checks, and so learns them from its examples at every start."""
        are_demoted = self.settings.get("checks", {}).get("demote_suspects", True)
        if folder := self.parts.get("checks"):
            model, suspects = CheckModel.load(folder), Suspects.load(folder, are_demoted)
        else:
            from tmgraft.checks.learn import learn_checks

            languages = self.settings["source"], self.settings["target"]
            model, suspects = learn_checks(self.examples.corpus(), languages), Suspects.of({})
        return Checker(
            model,
            self.restorer.source,
            self.restorer.target,
            suspects,
            self.examples if folder and are_demoted else None,
        )

    @cached_property
    def output_stems(self) -> OutputStems:
        known = self.checker.model.target
        return OutputStems(known.rows, numbered(self.decoder.output_words, known.ids, UNSEEN))

    @cached_property
    def word_forms(self) -> WordForms:
        return WordForms.load(self.parts["word_forms"]) if "word_forms" in self.parts else WordForms(None, None)

    @cached_property
    def gaps(self) -> GapFiller:
        return GapFiller(self.decoder, self.checker.model, self.output_stems, self.word_forms.swaps)

    @cached_property
    def neural(self) -> JointModel | None:
        return JointModel.load(self.parts["neural"]) if "neural" in self.parts else None

    @cached_property
    def network_ids(self) -> Array:
        """The neural model's id for each output id that all inputs share."""
        return self.neural.target_ids(self.decoder.output_words) if self.neural else np.zeros(0)

    def coverage(self, words: Sequence[str], options: Options, free: tuple[Array, Array]) -> Coverage:
        model, is_gap = self.checker.model, np.array(list(map(self.gaps.is_gap, words)))
        return option_coverage(
            options, model.lexicon, model.source.encode([words]).rows, self.output_stems, is_gap, free
        )

    @property
    def ranking(self) -> Ranking:
        return Ranking(
            lambda match: self.checker.doubt(match), lambda segment: self.restorer.source.parse(segment).segment
        )

    @cached_property
    def _usual_forms(self) -> dict[str, str]:
        return load_json(self.parts[USUAL_FORMS])

    def _form_of(self, word: str) -> str | None:
        return self._usual_forms.get(word) if self.checker.model.target.frequency(word) <= SELDOM else None

    def _head_of(self, word: str) -> str:
        known = self.language_model.ids
        if word in known or not self.word_forms.merging:
            return word
        return next(
            filter(known.__contains__, (word[cut:] for cut in range(SHORTEST_PART, len(word) - SHORTEST_PART + 1))),
            word,
        )

    def stored(self, match: Match) -> Stored:
        source, target = self.restorer.source.prepare(match.source), self.restorer.target.prepare(match.target)
        links, lengths = self.examples.links(match.id), (len(source.words), len(target.words))
        if not links and 0 < min(lengths) <= max(lengths) <= 2 * self.max_words:
            links = align_on_arrival(self.checker.model, source, target)
        return Stored(match.id, source, target, links, self.examples.tree_links(match.id), match)

    def lesson(self, match: Match, outranks: bool) -> Lesson | None:
        """None for a pair that is too long to learn from."""
        words = self.restorer.source.prepare(match.source).words
        is_trained = self.examples.row(match.id) is not None
        return Lesson(match, words, outranks, is_trained, self.tutor) if 0 < len(words) <= self.max_words else None

    @cached_property
    def tutor(self) -> Tutor:
        return Tutor(self.stored, lambda words: list(self.decoder.nbest(Request(words)).steps()), self.checker)

    @cached_property
    def lesson_scoring(self) -> Scoring:
        words = float(len(self.examples.arrays.target))
        return Scoring(self.phrases.arrays.entries, self.language_model.nodes, words, STRENGTH)

    def lesson_index(self) -> LessonIndex:
        return LessonIndex(lambda one: self.lesson(Match(one.id, 0.0, *one.unit[:2]), one.is_correction))

    def alike_in_words(self, segment: Segment, exclude: frozenset[int]) -> Array:
        """The ids of the pairs that share most of a parsed segment's rare words."""
        words = self.restorer.source.tokenise(Parsed(segment)).words[: self.max_words]
        return self.examples.ids[nearest_examples(self.examples, words, (), SUGGESTED, exclude).rows]

    def source_words(self, segment_id: int, source: Segment | None = None) -> Sequence[str] | None:
        """A stored pair's, without preparing it if it was trained on."""
        if (row := self.examples.row(segment_id)) is not None:
            return self.examples.source[row]
        source = source or ((match := self.memory.get(segment_id)) and match.source)
        return self.restorer.source.prepare(source).words if source else None

    def stored_by_id(self, segment_id: int) -> Stored | None:
        match = self.memory.get(segment_id)
        return self.stored(match) if match else None
