"""Mode `direct`: phrase-based decoding without the memory, as a baseline."""

from functools import partial

from tmgraft.core.lockstep import next_step
from tmgraft.modes.interface import Drafted, Mode, Search, Sentence, TunableMode
from tmgraft.modes.plans import Plan, direct_plan
from tmgraft.smt.decoder.automaton import silent_automaton
from tmgraft.smt.decoder.features import MOSES_WEIGHTS


class DecoderMode(Mode):
    """A mode that puts one request to the decoder, which may be Moses."""

    def plan(self, sentence: Sentence) -> Plan:
        return direct_plan(sentence)

    def draft(self, sentence: Sentence) -> Drafted:
        plan = self.plan(sentence)
        next_step("decode")
        return Drafted(plan.draft(self.models.back_end.translate([plan.request])[0]), {})


class DirectMode(DecoderMode, TunableMode):
    """Its weights are the decoder's own, which every `DecoderMode` shares."""

    features = dict.fromkeys(MOSES_WEIGHTS, 0)

    def search(self, sentence: Sentence) -> Search:
        decoder, size = self.models.decoder, len(sentence.source.words)
        options, vocabulary = decoder.options(self.plan(sentence).request)
        automaton = silent_automaton(len(options.words))
        return Search(partial(decoder.search, size, options, vocabulary, automaton), vocabulary)
