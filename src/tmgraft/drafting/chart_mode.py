"""What the two modes that search a translation graph share: tuned weights, and words from elsewhere."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.drafting.chart_gaps import gap_edges
from tmgraft.drafting.chart_scores import ModelJudge
from tmgraft.drafting.mode import Search, Sentence, TunableMode
from tmgraft.drafting.models import Models
from tmgraft.smt.decoder.features import Weights
from tmgraft.smt.decoder.vocabulary import OutputVocabulary
from tmgraft.text.types import Draft
from tmgraft.transducers.chart.candidates import Candidate
from tmgraft.transducers.chart.drafting import make_draft
from tmgraft.transducers.chart.graph import Graph
from tmgraft.transducers.chart.search import BestPath, Wish
from tmgraft.transducers.chart.settings import PATH_FEATURE, PathSearch
from tmgraft.transducers.chart.terms import graph_round_terms

# The costs that no weight scales, such as those of written rules, go under the one name that tuning leaves alone.
FIXED = "unknown_word"


class Listed(NamedTuple):
    features: Array
    translations: list[list[int]]

    def word_ids(self) -> list[list[int]]:
        return self.translations


class ChartMode[Settings: PathSearch, Translator](TunableMode):
    """`name` is that of its weights in the engine. Without any there, the `configured` ones hold."""

    def __init__(self, models: Models, name: str, configured: Settings) -> None:
        super().__init__(models)
        self._name, self._configured = name, configured
        self.features = {name: int(name == PATH_FEATURE) for name in (*configured.TUNED, FIXED)}
        self._translator = lru_cache(maxsize=2)(self.make_translator)

    @property
    def configured_weights(self) -> Weights:
        return {name: getattr(self._configured, name) for name in self._configured.TUNED} | {FIXED: 1.0}

    @property
    def translator(self) -> Translator:
        return self._translator(self._settings(self.models.weights.weights.get(self._name, {})))

    @abstractmethod
    def make_translator(self, settings: Settings) -> Translator: ...

    @abstractmethod
    def paths(self, translator: Translator, sentence: Sentence, graph: Graph, wish: Wish) -> list[BestPath]:
        """The best ones through a graph that has only the sentence's words yet."""

    def draft_words(self, sentence: Sentence) -> Draft:
        return make_draft(self._paths(self.translator, sentence, 1)[0].candidates, sentence.terms)[1]

    def search(self, sentence: Sentence) -> Search:
        vocabulary = OutputVocabulary([], {})
        return Search(partial(self._listed, sentence, vocabulary), vocabulary)

    def _settings(self, weights: Weights) -> Settings:
        return replace(self._configured, **{name: weights[name] for name in self._configured.TUNED if name in weights})  # type: ignore[arg-type]

    def _paths(self, translator: Translator, sentence: Sentence, count: int) -> list[BestPath]:
        graph, given = graph_round_terms(sentence.source, sentence.terms)
        given += gap_edges(self.models, graph.words, sentence.common_words)
        return self.paths(
            translator, sentence, graph, Wish(given, count, ModelJudge(self.models, sentence.source.words))
        )

    def _listed(self, sentence: Sentence, vocabulary: OutputVocabulary, weights: Array, count: int) -> Listed:
        settings = self._settings(dict(zip(self.features, weights.tolist(), strict=True)))
        paths = self._paths(self._translator(settings), sentence, count)
        rows = np.zeros((len(paths), len(self.features)))
        for row, path in zip(rows, paths, strict=True):
            values = _summed(path.candidates)
            values.update(path.features)
            row[:-1] = [values[name] for name in settings.TUNED]
            row[-1] = -path.cost - row[:-1] @ weights[:-1]
        return Listed(rows, [vocabulary.ids(word for one in path.candidates for word in one.words) for path in paths])


def _summed(candidates: Sequence[Candidate]) -> Counter[str]:
    values, waiting = Counter[str](), list(candidates)
    while waiting:
        candidate = waiting.pop()
        values.update(candidate.rule.features)
        if candidate.order_score:
            values["tree_weight"] += candidate.order_score  # type: ignore[assignment]
        waiting += candidate.fillers
    return values
