"""Mode `tm`: the best match's translation, however poor the match. Without one that has words, it decodes."""

from tmgraft.drafting.mode import Retrieval, Sentence
from tmgraft.drafting.plans import DecoderMode
from tmgraft.memory.stored import Stored
from tmgraft.text.pieces import has_text, has_words


class MatchMode(DecoderMode):
    @property
    def retrieval(self) -> Retrieval:
        return Retrieval(1, floor=0.0)

    def reuse(self, sentence: Sentence) -> Stored | None:
        stored = self.models.stored(sentence.matches[0]) if sentence.matches else None
        return None if stored and has_words(sentence.source.words) and not has_text(stored.target.words) else stored
