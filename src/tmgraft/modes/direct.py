"""Mode `direct`: phrase-based decoding without the memory, as a baseline."""

from functools import partial

from tmgraft.drafting.mode import Search, Sentence, TunableMode
from tmgraft.drafting.plans import DecoderMode
from tmgraft.smt.decoder.automaton import silent_automaton
from tmgraft.smt.decoder.features import MOSES_WEIGHTS


class DirectMode(DecoderMode, TunableMode):
    """Its weights are the decoder's own, which every `DecoderMode` shares."""

    features = dict.fromkeys(MOSES_WEIGHTS, 0)

    def search(self, sentence: Sentence) -> Search:
        decoder, size = self.models.decoder, len(sentence.source.words)
        options, vocabulary = decoder.options(self.plan(sentence).request)
        automaton = silent_automaton(len(options.words))
        return Search(partial(decoder.search, size, options, vocabulary, automaton), vocabulary)
