"""Draft with a pretrained model that reads the best match, and choose among its drafts and `hybrid`'s."""

from functools import partial

from tmgraft.core.arrays import Array
from tmgraft.core.lockstep import in_batch
from tmgraft.drafting.mode import Drafts, Search, Sentence, Tunable
from tmgraft.drafting.models import Models
from tmgraft.drafting.reuse import has_near_match
from tmgraft.memory.stored import Stored
from tmgraft.modes.nmt.candidates import CandidateMaker
from tmgraft.modes.nmt.choice import FEATURES, Ranked, ranked
from tmgraft.nmt.runtime import PretrainedModel
from tmgraft.smt.decoder.features import weight_vector


class NmtMode(Tunable):
    features = dict.fromkeys(FEATURES, 0)
    needs_cross_validation = uses_listed_kernels = True

    def __init__(self, models: Models) -> None:
        super().__init__(models)
        self.maker = CandidateMaker(models, PretrainedModel(models.parts["nmt"]))

    def reuse(self, sentence: Sentence) -> Stored | None:
        return self.fallback.reuse(sentence) if self.fallback else None

    def drafts_paragraph(self, paragraph: Sentence) -> bool:
        return has_near_match(paragraph)

    def draft(self, sentences: list[Sentence]) -> list[Drafts]:
        weights = weight_vector(self.models.weights.weights["nmt"], FEATURES)
        return [one.drafts(weights) for one in self._ranked(sentences)]

    def search(self, sentence: Sentence) -> Search:
        (found,) = in_batch(self._ranked, [sentence])
        return Search(partial(_unchanged, found), found.vocabulary)

    def _ranked(self, sentences: list[Sentence]) -> list[Ranked]:
        assert self.fallback
        found = self.maker.candidates(sentences, [own[0] for own in self.fallback.draft(sentences)])
        return [ranked(self.models, *one) for one in zip(sentences, found, strict=True)]


def _unchanged(found: Ranked, weights: Array, count: int) -> Ranked:
    """The weights only choose among the candidates, so tuning need not run the model again."""
    return found
