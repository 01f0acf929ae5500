"""Mode `patterns`: a whole stored segment if one fits, and otherwise the best path through the memory's patterns."""

from tmgraft.modes.chart.settings import PatternSearch
from tmgraft.modes.interface import Drafted, Mode, Sentence
from tmgraft.modes.models import Models
from tmgraft.modes.patterns.translator import PatternTranslator
from tmgraft.modes.reuse import adapted_match, exact_match
from tmgraft.modes.stored import Stored


class PatternMode(Mode):
    def __init__(self, models: Models) -> None:
        super().__init__(models)
        search = PatternSearch(**models.settings["patterns"]["search"])
        folder = models.parts["patterns"]
        self.translator = PatternTranslator.load(folder, models.language_model, models.phrases, search)

    def reuse(self, sentence: Sentence) -> Stored | None:
        return exact_match(self.models, sentence) or adapted_match(self.models, sentence)

    def draft(self, sentence: Sentence) -> Drafted:
        return Drafted(self.translator.translate(sentence.source, sentence.terms), {})
