"""The models that the modes share. All are memory-mapped."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from tmgraft.adaptation.aligning import align_on_arrival
from tmgraft.adaptation.gaps.filler import GapFiller
from tmgraft.adaptation.index import PairIndex
from tmgraft.adaptation.new_pair import Analysers, NewPair
from tmgraft.adaptation.phrases import STRENGTH, Scoring
from tmgraft.checks.checker import Checker
from tmgraft.checks.coverage import Coverage, OutputStems, option_coverage
from tmgraft.checks.model import CheckModel
from tmgraft.checks.stems import UNSEEN
from tmgraft.checks.suspects import Suspects
from tmgraft.core.arrays import Array, numbered
from tmgraft.drafting.weights import EngineWeights
from tmgraft.formats.arrays import load_json
from tmgraft.formats.segment import Segment
from tmgraft.memory.examples import Examples
from tmgraft.memory.neighbours import nearest_examples
from tmgraft.memory.search import Match, Matcher, Ranking
from tmgraft.memory.stored import Stored
from tmgraft.nmt.endpoint import Endpoint
from tmgraft.smt.decoder.decoder import Decoder
from tmgraft.smt.decoder.features import weight_vector
from tmgraft.smt.decoder.options import PHRASE, Options
from tmgraft.smt.decoder.request import Output, Request
from tmgraft.smt.endings import SWAPS_FILE
from tmgraft.smt.joint.model import JointModel
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.smt.phrases.table import PhraseTable
from tmgraft.text.restore import Restorer
from tmgraft.text.syntax.parser import Parsed
from tmgraft.transducers.cascade.adapt import ValueAdapter
from tmgraft.transducers.cascade.shapes import ShapeIndex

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
    endpoint: Endpoint | None = None

    def __post_init__(self) -> None:
        self.use_weights(self.weights)
        self.new_pairs = self.pair_index()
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
    def gaps(self) -> GapFiller:
        swaps = load_json(self.parts["word_forms"] / SWAPS_FILE)["swaps"] if "word_forms" in self.parts else None
        return GapFiller(self.decoder, self.checker.model, self.output_stems, swaps)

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

    def stored(self, match: Match) -> Stored:
        source, target = self.restorer.source.prepare(match.source), self.restorer.target.prepare(match.target)
        links, lengths = self.examples.links(match.id), (len(source.words), len(target.words))
        if not links and 0 < min(lengths) <= max(lengths) <= 2 * self.max_words:
            links = align_on_arrival(self.checker.model, source, target)
        return Stored(match.id, source, target, links, self.examples.tree_links(match.id), match)

    def new_pair(self, match: Match, is_correction: bool) -> NewPair | None:
        """Return None for a pair that is too long to learn from."""
        words = self.restorer.source.prepare(match.source).words
        is_trained = self.examples.row(match.id) is not None
        return (
            NewPair(match, words, is_correction, is_trained, self.analysers)
            if 0 < len(words) <= self.max_words
            else None
        )

    @cached_property
    def analysers(self) -> Analysers:
        return Analysers(self.stored, lambda words: list(self.decoder.nbest(Request(words)).steps()), self.checker)

    @cached_property
    def adaptation_scoring(self) -> Scoring:
        words = float(len(self.examples.arrays.target))
        return Scoring(self.phrases.arrays.entries, self.language_model.nodes, words, STRENGTH)

    def pair_index(self) -> PairIndex:
        return PairIndex(lambda one: self.new_pair(Match(one.id, 0.0, *one.unit[:2]), one.is_correction))

    def alike_in_words(self, segment: Segment, exclude: frozenset[int]) -> Array:
        """The ids of the pairs that share most of a parsed segment's rare words."""
        words = self.restorer.source.tokenise(Parsed(segment)).words[: self.max_words]
        return self.examples.ids[nearest_examples(self.examples, words, (), SUGGESTED, exclude).rows]

    def source_words(self, segment_id: int, source: Segment | None = None) -> Sequence[str] | None:
        """Return the source words of a stored pair. One that was trained on need not be tokenised again."""
        if (row := self.examples.row(segment_id)) is not None:
            return self.examples.source[row]
        source = source or ((match := self.memory.get(segment_id)) and match.source)
        return self.restorer.source.prepare(source).words if source else None

    def stored_by_id(self, segment_id: int) -> Stored | None:
        match = self.memory.get(segment_id)
        return self.stored(match) if match else None
