import numpy as np

from tmgraft import Engine
from tmgraft.checks.memory import sound_ids
from tmgraft.checks.warnings import Text
from tmgraft.formats.models.corpus import Corpus


def test_the_screen_passes_just_the_pairs_that_the_checks_of_meaning_pass(gnome):
    models = Engine.load(gnome).models
    stored = models.examples.corpus().take(np.arange(3000))
    sources, targets = list(stored.source), list(stored.target)
    damaged = [*sources[:300], *(words[::-1] + ["nicht"] for words in targets[300:600]), *targets[601:901]]
    foreign = [[word[::-1] + "q" for word in words] for words in targets[900:1200]]
    corpus = Corpus.from_words(sources + sources[:1200], targets + damaged + foreign)
    texts = [(Text(one, one), Text(other, other)) for one, other in zip(corpus.source, corpus.target, strict=True)]
    verdicts = models.checker.meaning.of_translations(texts)
    assert {one.kind for verdict in verdicts for one in verdict.findings} >= {"untranslated", "negation", "language"}
    assert sound_ids(models.checker, corpus).tolist() == [n for n, one in enumerate(verdicts) if not one.findings]
