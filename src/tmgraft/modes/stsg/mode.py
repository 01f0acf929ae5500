"""Mode `stsg`: the tree grammar without the memory, as a baseline."""

from tmgraft.modes.interface import Drafted, Mode, Sentence
from tmgraft.modes.models import Models
from tmgraft.modes.stsg.settings import GrammarSearch
from tmgraft.modes.stsg.translator import GrammarTranslator


class GrammarMode(Mode):
    reads_parses = True

    def __init__(self, models: Models) -> None:
        super().__init__(models)
        search = GrammarSearch(**models.settings["grammar"]["search"])
        self.translator = GrammarTranslator.load(models.parts["grammar"], models.language_model, models.phrases, search)

    def draft(self, sentence: Sentence) -> Drafted:
        if sentence.tree and not sentence.terms:
            return Drafted(self.translator.translate_tree(sentence.source, sentence.tree), {})
        return Drafted(self.translator.translate(sentence.source, sentence.terms), {})
