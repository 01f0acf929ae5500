import numpy as np
import pytest

from tmgraft.formats.models.corpus import Sentences
from tmgraft.smt.language_model.estimate import estimate_language_model
from tmgraft.smt.language_model.mixture import mix_models, mixing_weights
from tmgraft.smt.language_model.model import START


def model_of(letters, order, seed):
    random = np.random.default_rng(seed)
    text = [list(random.choice(list(letters), random.integers(1, 7))) for _ in range(80)]
    return estimate_language_model(Sentences.from_words(text), order), text


def probability(model, words):
    state = model.start_state
    for word in words:
        score, state = model.advance(state, model.id_of(word))
    return np.exp(score) * (words[-1] in model.ids)


def test_a_seen_ngram_has_the_weighted_sum_and_every_context_sums_to_one():
    (first, text), (second, other) = model_of("abcd", 4, 1), model_of("cdef", 3, 2)
    mixed = mix_models([first, second], np.array([0.7, 0.3]))
    for words in [*text[:20], *other[:20]]:
        expected = 0.7 * probability(first, words[:2]) + 0.3 * probability(second, words[:2])
        assert probability(mixed, words[:2]) == pytest.approx(expected, rel=2e-3)
        following = [word for number, word in enumerate(mixed.vocabulary) if number != START]
        assert sum(probability(mixed, [*words, word]) for word in following) == pytest.approx(1, abs=3e-3)


def test_the_weights_follow_the_dev_set_but_the_memory_keeps_half():
    (first, text), (second, other) = model_of("abcd", 3, 1), model_of("efgh", 3, 2)
    own = [mixing_weights([first, second], dev)[0] for dev in (text[:60] + other[:20], other, [])]
    assert own == [pytest.approx(0.75, abs=0.06), 0.5, 0.8]
