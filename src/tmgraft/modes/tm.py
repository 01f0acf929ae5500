"""Mode `tm`: the best match's translation, however poor the match. Only an empty memory leaves anything to decode."""

from tmgraft.modes.direct import DecoderMode
from tmgraft.modes.interface import Retrieval, Sentence
from tmgraft.modes.models import Stored


class MatchMode(DecoderMode):
    @property
    def retrieval(self) -> Retrieval:
        return Retrieval(1, floor=0.0)

    def reuse(self, sentence: Sentence) -> Stored | None:
        return self.models.stored(sentence.matches[0]) if sentence.matches else None
