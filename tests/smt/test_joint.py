import numpy as np
import pytest

from tmgraft.drafting.joint_scores import Joint, option_scores, translation_scores
from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.smt.decoder.options import FORCED, given_options
from tmgraft.smt.joint.examples import examples_of
from tmgraft.smt.joint.model import EDGE, FIRST_WORD, HIDDEN, JointModel
from tmgraft.smt.joint.train import NeuralSettings, adapt_joint_model, train_joint_model

# "bank" has two translations, and only a word three places away tells which.
PAIRS = [("money at the bank", "argent à la banque"), ("fish at the bank", "poisson à la rive")] * 200
CORPUS = Corpus.from_words(
    *([pair[side].split() for pair in PAIRS] for side in (0, 1)),
    Links.from_rows([[(n, n) for n in range(4)]] * len(PAIRS)),
)


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("neural")
    train_joint_model(CORPUS, NeuralSettings(epochs=12)).save(folder)
    return JointModel.load(folder)


def scored(model, source, words):
    """An option for each word, at the position that it has in its translation."""
    options = given_options(FORCED, [(n, n + 1, [0]) for n in range(len(words))])
    centres = np.minimum(np.arange(len(words), dtype=np.int32), 3)
    return Joint(model.contexts(source.split()), model.target_ids(words), centres), options


def reference_score(model, context, history, word):
    network = model.network
    hidden = context + sum(
        network.target[one] @ matrix for one, matrix in zip(history, network.first[-3:], strict=True)
    )
    return min(network.output[word] @ np.append(np.maximum(hidden, 0) @ network.second, 1), 0)


@pytest.mark.parametrize(("source", "right"), [("money at the bank", 3), ("fish at the bank", 4)])
def test_the_source_round_a_word_decides_and_the_score_is_a_log_probability(model, source, right):
    joint, options = scored(model, source, ["argent", "à", "la", "banque", "rive"])
    scores = option_scores(model.network, joint, options)
    assert np.exp(scores[right]) > 0.5 > 0.2 > np.exp(scores[7 - right])
    assert scores[right] == pytest.approx(
        reference_score(model, joint.contexts[3], [HIDDEN] * 3, joint.words[right]), abs=1e-4
    )


def test_a_translations_score_is_the_sum_over_its_words_and_its_end(model):
    joint, options = scored(model, "money at the bank", ["argent", "à", "la", "banque", "rive"])
    paths = np.array([[0, 1, 2, 3], [0, 1, 2, 4], [0, 2, 1, -1]], np.int32)
    for path, score in zip(paths, translation_scores(model.network, joint, options, paths), strict=True):
        places = [place for place in path if place >= 0]
        words, centres = [EDGE] * 3 + [*joint.words[places], EDGE], [*joint.centres[places], 4]
        own = (
            reference_score(model, joint.contexts[c], words[n : n + 3][::-1], words[n + 3])
            for n, c in enumerate(centres)
        )
        assert score == pytest.approx(sum(max(one, -14) for one in own), abs=1e-3)


def test_training_is_seeded_and_keeps_to_its_budget():
    first, again, other, longer = (
        train_joint_model(CORPUS, NeuralSettings(budget=budget, seed=seed)).network.output.tobytes()
        for budget, seed in ((500, 1), (500, 1), (500, 2), (900, 1))
    )
    assert (first == again, first == other, first == longer) == (True, False, False)


def test_an_unlinked_word_goes_with_the_next_and_several_links_with_their_middle():
    links = Links.from_rows([[(0, 1), (1, 1), (2, 1)]])
    examples = examples_of(Corpus.from_words([["a", "b", "c"]], [["x", "y", "z"]], links))
    assert examples.source[examples.centres].tolist() == [FIRST_WORD + 1] * 2 + [EDGE] * 2


def test_an_adapted_model_learns_the_memorys_wording_and_keeps_the_rest(model):
    pairs = [["money", "at", "the", "bank"]] * 200, [["argent", "à", "la", "caisse"]] * 200
    memory = Corpus.from_words(*pairs, Links.from_rows([[(n, n) for n in range(4)]] * 200))

    def choices(start, source):
        joint, options = scored(start, source, ["argent", "à", "la", "banque", "rive", "caisse"])
        return option_scores(start.network, joint, options)[3:]

    untouched, adapted = (
        adapt_joint_model(model, CORPUS, memory, NeuralSettings(budget=n, epochs=30)) for n in (1, 10**6)
    )
    assert choices(untouched, "money at the bank").argmax() == 0
    assert [choices(adapted, f"{word} at the bank").argmax() for word in ("money", "fish")] == [2, 1]
