"""An engine's models. All are memory-mapped; those that only some modes need are opened on first use."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from tmgraft.memory.search import Match, Matcher, Memory
from tmgraft.patterns.adapt import ValueAdapter
from tmgraft.patterns.cascade import Cascade
from tmgraft.patterns.shapes import ShapeIndex
from tmgraft.seeding.examples import Examples
from tmgraft.seeding.grafting import Stored
from tmgraft.seeding.hybrid import HYBRID_FEATURES, HybridTranslator
from tmgraft.smt.decoder.decoder import Decoder
from tmgraft.smt.decoder.features import weight_vector
from tmgraft.smt.decoder.request import Output, Request, SearchSettings
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.smt.phrases.table import PhraseTable
from tmgraft.text.restore import Restorer
from tmgraft.translating.weights import EngineWeights

if TYPE_CHECKING:
    from tmgraft.grammar.translator import GrammarTranslator
    from tmgraft.patterns.translator import PatternTranslator


class BackEnd(Protocol):
    def translate(self, requests: Sequence[Request]) -> list[Output]: ...


class Models:
    def __init__(self, parts: Mapping[str, Path], settings: Mapping[str, Any]) -> None:
        self.parts, self.settings = parts, settings
        self.max_words: int = settings["cleaning"]["max_words"]
        self.memory: Matcher = Memory.load(parts["memory"])
        self.restorer = Restorer.load(parts["text"])
        self.examples = Examples(parts["examples"])
        self.language_model = LanguageModel.load(parts["language_model"])
        tables = [PhraseTable.load(parts[name]) for name in ("phrases", "reordered_phrases")]
        search = SearchSettings(**settings["decoder"])
        self.decoder = Decoder(
            self.language_model, tables, settings=search, other_words=self.examples.target_vocabulary
        )
        self.hybrid = HybridTranslator(self.decoder, self.examples, self.stored_by_id)
        self.use_weights(EngineWeights.load(parts.get("weights.json")))
        cascade = Cascade.load(parts["patterns"] / "shapes" / "cascade.json") if "patterns" in parts else None
        self.shapes = ShapeIndex.load(parts["patterns"] / "shapes", cascade) if cascade else None
        self.adapter = ValueAdapter(self.restorer, cascade)

    def use_weights(self, weights: EngineWeights) -> None:
        self.weights = weights
        self.decoder.weights = weight_vector(weights.weights["direct"])
        self.hybrid_weights = weight_vector(weights.weights["hybrid"], HYBRID_FEATURES)

    @cached_property
    def back_end(self) -> BackEnd:
        """The decoder of `direct` and `xml`."""
        if "moses" not in self.parts:
            return self.decoder
        from tmgraft.smt.moses.decoder import MosesDecoder

        return MosesDecoder(self.settings["moses"]["path"], self.parts["moses"])

    @cached_property
    def grammar(self) -> "GrammarTranslator":
        from tmgraft.grammar.settings import GrammarSearch
        from tmgraft.grammar.translator import GrammarTranslator

        search = GrammarSearch(**self.settings["grammar"]["search"])
        return GrammarTranslator.load(self.parts["grammar"], self.language_model, self.decoder.tables[0], search)

    @cached_property
    def patterns(self) -> "PatternTranslator":
        from tmgraft.patterns.settings import PatternSearch
        from tmgraft.patterns.translator import PatternTranslator

        search = PatternSearch(**self.settings["patterns"]["search"])
        return PatternTranslator.load(self.parts["patterns"], self.language_model, self.decoder.tables[0], search)

    def stored(self, match: Match) -> Stored:
        source, target = self.restorer.source.prepare(match.source), self.restorer.target.prepare(match.target)
        return Stored(match.id, source, target, self.examples.links(match.id), self.examples.tree_links(match.id))

    def stored_by_id(self, segment_id: int) -> Stored | None:
        match = self.memory.get(segment_id)
        return self.stored(match) if match else None
