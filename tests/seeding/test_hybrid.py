from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tmgraft import Engine
from tmgraft.formats.segment import Segment
from tmgraft.seeding.agreement import AGREEMENT_FEATURES, MOST_NEIGHBOURS
from tmgraft.seeding.grafting import Stored
from tmgraft.seeding.hybrid import ALL_FEATURES
from tmgraft.seeding.patching import patch_plan
from tmgraft.smt.decoder.options import FRAGMENT
from tmgraft.text.prepare import Preparer

WORDS = ["Open", "Delete", "the", "hidden", "file", "folder", "is", "empty", "%s", "3", "zebra", "."]
sentence = st.lists(st.sampled_from(WORDS), min_size=1, max_size=8).map(" ".join)


@pytest.fixture(scope="module")
def models(built):
    return Engine.load(built).models


def contest_for(models, text):
    source = models.restorer.source.prepare(Segment(text))
    return models.hybrid.contest(source, models.hybrid.neighbours(source, [], 8, frozenset()))


def ngrams(words, length):
    return [tuple(words[n : n + length]) for n in range(len(words) - length + 1)]


@given(sentence)
def test_feature_values_equal_their_plain_statement(models, text):
    contest = contest_for(models, text)
    found = models.hybrid.search(contest, models.hybrid_weights, 5)
    np.testing.assert_allclose(found.features @ models.hybrid_weights, found.scores, atol=1e-2)
    assert all(first >= second for first, second in pairwise(found.scores))
    values = dict(zip(ALL_FEATURES, found.features[0].reshape(2, -1).sum(axis=0), strict=True))
    words, likenesses = found.words(), contest.neighbours.likenesses[:MOST_NEIGHBOURS]
    stored = [
        ["<s>", *models.hybrid.stored(contest.neighbours, n).target.words, "</s>"] for n in range(len(likenesses))
    ]
    shared = sum(
        likeness**5 / (likenesses**4).sum()
        for length in (2, 3, 4)
        for ngram in ngrams(["<s>", *words, "</s>"], length)
        for likeness, target in zip(likenesses, stored, strict=True)
        if ngram in ngrams(target, length)
    )
    assert "shared_ngram" in AGREEMENT_FEATURES
    assert values["shared_ngram"] == pytest.approx(shared, abs=1e-3)
    assert values["repeats"] == sum(len(ngrams(words, n)) - len(set(ngrams(words, n))) for n in (2, 3, 4))


def test_neighbours_come_nearest_first_and_leave_out_what_is_excluded(models):
    source = models.restorer.source.prepare(Segment("Open the file"))
    found = models.hybrid.neighbours(source, [], 4, frozenset())
    same = models.hybrid.stored(found, 0)
    assert (same.source.words, found.best) == (source.words, 1)
    assert models.hybrid.neighbours(source, [], 4, frozenset([same.id])).best == found.likenesses[1] < 1


def test_a_stretch_longer_than_any_phrase_comes_from_the_memory(models):
    contest = contest_for(models, "Never paste <script>alert(1)</script> here. Open it")
    fragments = contest.options.rows[contest.options.rows["kind"] == FRAGMENT]
    assert (fragments["stop"] - fragments["start"]).max() >= 8


def test_a_patch_keeps_the_stored_words_round_the_change():
    english, french = Preparer("en").prepare, Preparer("fr").prepare
    links = [[0, 0], [1, 1], [2, 3], [3, 2]]
    match = Stored(0, english(Segment("Open the red door")), french(Segment("Ouvrez la porte rouge svp")), links, None)
    plan = patch_plan(english(Segment("Open the green door")), match)
    assert [span.words for span in plan.request.forced] == [["ouvrez", "la", "porte"], ["svp"]]
    assert plan.request.words[1] == "green"
