"""Mode `patterns`: a whole stored segment if one fits, and otherwise the best path through the memory's patterns."""

from tmgraft.modes.chart.graph import Graph
from tmgraft.modes.chart.mode import ChartMode
from tmgraft.modes.chart.search import BestPath, Wish
from tmgraft.modes.chart.settings import PatternSearch
from tmgraft.modes.interface import Sentence
from tmgraft.modes.models import Models
from tmgraft.modes.patterns.model import PatternModel
from tmgraft.modes.patterns.translator import PatternTranslator
from tmgraft.modes.reuse import adapted_match, exact_match
from tmgraft.modes.stored import Stored


class PatternMode(ChartMode[PatternSearch, PatternTranslator]):
    overfits = True

    def __init__(self, models: Models) -> None:
        super().__init__(models, "patterns", PatternSearch(**models.settings["patterns"]["search"]))
        self._model = PatternModel.load(models.parts["patterns"])

    def reuse(self, sentence: Sentence) -> Stored | None:
        return exact_match(self.models, sentence) or adapted_match(self.models, sentence)

    def make_translator(self, settings: PatternSearch) -> PatternTranslator:
        return PatternTranslator(self._model, self.models.language_model, self.models.phrases, settings)

    def paths(self, translator: PatternTranslator, sentence: Sentence, graph: Graph, wish: Wish) -> list[BestPath]:
        return translator.paths(graph, wish)
