"""Mode `patterns`: a whole stored segment if one fits, and otherwise the best path through the memory's patterns."""

from tmgraft.drafting.chart_mode import ChartMode
from tmgraft.drafting.mode import Sentence
from tmgraft.drafting.models import Models
from tmgraft.drafting.reuse import adapted_match, exact_match
from tmgraft.memory.stored import Stored
from tmgraft.modes.patterns.model import PatternModel
from tmgraft.modes.patterns.translator import PatternTranslator
from tmgraft.transducers.chart.graph import Graph
from tmgraft.transducers.chart.search import BestPath, Wish
from tmgraft.transducers.chart.settings import PatternSearch


class PatternMode(ChartMode[PatternSearch, PatternTranslator]):
    needs_cross_validation = True

    def __init__(self, models: Models) -> None:
        super().__init__(models, "patterns", PatternSearch(**models.settings["patterns"]["search"]))
        self._model = PatternModel.load(models.parts["patterns"])

    def reuse(self, sentence: Sentence) -> Stored | None:
        return exact_match(self.models, sentence) or adapted_match(self.models, sentence)

    def make_translator(self, settings: PatternSearch) -> PatternTranslator:
        return PatternTranslator(self._model, self.models.language_model, self.models.phrases, settings)

    def paths(self, translator: PatternTranslator, sentence: Sentence, graph: Graph, wish: Wish) -> list[BestPath]:
        return translator.paths(graph, wish)
