import math
from collections import Counter
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from sample_memory import NEAR_THE_LEDGER

from tmgraft import Engine
from tmgraft.formats.segment import Segment
from tmgraft.memory.stored import Stored
from tmgraft.modes.hybrid.agreement import MOST_NEIGHBOURS
from tmgraft.modes.hybrid.edits import find_edits
from tmgraft.modes.hybrid.mode import ALL_FEATURES
from tmgraft.modes.hybrid.patching import patch_plan
from tmgraft.modes.hybrid.support import MOST_UNLINKED, SUPPORT_FEATURES, TABLE_VOTE
from tmgraft.smt.decoder.features import DIRECT_PHRASE, OPTION_FEATURES, weight_vector
from tmgraft.smt.decoder.options import WHOLE
from tmgraft.text.prepare import Preparer

WORDS = ["Open", "Delete", "the", "hidden", "file", "folder", "is", "empty", "%s", "3", "zebra", "."]
texts = st.lists(st.sampled_from(WORDS), min_size=1, max_size=8).map(" ".join)


@pytest.fixture(scope="module")
def engine(built):
    return Engine.load(built)


def matched(engine, text, exclude=()):
    source = engine.models.restorer.source.prepare(Segment(text))
    return engine.translator("hybrid", exclude=exclude).matcher.match(source)


def near_pairs(engine, sentence):
    ids = engine.models.examples.ids[sentence.neighbours.rows].tolist()
    return list(zip(sentence.neighbours.similarities.tolist(), map(engine.models.stored_by_id, ids), strict=True))


def translations_in(pair, first, last):
    """The phrase pairs of Och and Ney (2004) for a span of a stored source."""
    linked = [j for i, j in pair.links if first <= i < last]
    if not linked or any(min(linked) <= j <= max(linked) and not first <= i < last for i, j in pair.links):
        return
    for before, after in product(range(MOST_UNLINKED + 1), repeat=2):
        left, right = min(linked) - before, max(linked) + 1 + after
        added = {*range(left, min(linked)), *range(max(linked) + 1, right)}
        if left >= 0 and right <= len(pair.target.words) and added.isdisjoint(j for _, j in pair.links):
            yield list(pair.target.words[left:right])


def ngrams(words, length):
    return [tuple(words[n : n + length]) for n in range(len(words) - length + 1)]


@given(texts)
@example(NEAR_THE_LEDGER)
def test_support_equals_its_plain_statement(engine, text):
    sentence = matched(engine, text)
    space, pairs = engine.load_mode("hybrid").search_space(sentence), near_pairs(engine, sentence)
    options, words = space.options, ["<s>", *sentence.source.words, "</s>"]
    for (start, stop, first_word, count, kind, _), values in zip(options.rows.tolist(), options.features, strict=True):
        target, size = space.vocabulary.words(options.words[first_word : first_word + count].tolist()), stop - start
        holding, having, context = [], [], [0]
        for similarity, pair in pairs if kind != WHOLE else ():
            stored = ["<s>", *pair.source.words, "</s>"]
            places = [n for n in range(len(stored)) if stored[n + 1 : n + 1 + size] == words[start + 1 : stop + 1]]
            same = [n for n in places if target in translations_in(pair, n, n + size)]
            holding, having = holding + [similarity] * bool(places), having + [similarity] * bool(same)
            context += [
                similarity * ((stored[n] == words[start]) + (stored[n + size + 1] == words[stop + 1])) for n in same
            ]
        best, votes = max(having, default=0), [sum(one**4 for one in group) for group in (having, holding)]
        local = math.log((votes[0] / math.exp(values[DIRECT_PHRASE]) + TABLE_VOTE) / (votes[1] + TABLE_VOTE))
        expected = [size * best, size * best**4, size * (max(holding, default=0) - best), local, max(context)]
        assert values[OPTION_FEATURES:][: len(SUPPORT_FEATURES)].tolist() == pytest.approx(expected, abs=1e-3)


@given(texts)
def test_the_features_of_a_whole_translation_equal_their_plain_statement(engine, text):
    hybrid, sentence = engine.load_mode("hybrid"), matched(engine, text)
    weights = weight_vector(engine.models.weights.weights["hybrid"], list(hybrid.features))
    found = hybrid.search(sentence).run(weights, 5)
    np.testing.assert_allclose(found.features @ weights, found.scores, atol=1e-2)
    assert all(first >= second for first, second in pairwise(found.scores))
    values = dict(zip(ALL_FEATURES, found.features[0].reshape(2, -1).sum(axis=0), strict=True))
    words, pairs = found.words(), near_pairs(engine, sentence)[:MOST_NEIGHBOURS]
    shared = sum(
        similarity**5 / sum(one**4 for one, _ in pairs)
        for length in (2, 3, 4)
        for ngram in ngrams(["<s>", *words, "</s>"], length)
        for similarity, pair in pairs
        if ngram in ngrams(["<s>", *pair.target.words, "</s>"], length)
    )
    assert values["shared_ngram"] == pytest.approx(shared, abs=1e-3)
    counts = Counter(ngram for length in (2, 3, 4) for ngram in ngrams(words, length))
    assert values["repeats"] == counts.total() - len(counts)


def test_neighbours_come_nearest_first_and_leave_out_what_is_excluded(engine):
    sentence = matched(engine, "Open the file")
    (best, same), (second, _), *_ = near_pairs(engine, sentence)
    assert (same.source.words, best) == (sentence.source.words, 1)
    assert matched(engine, "Open the file", [same.id]).neighbours.best == second < 1


def test_a_patch_keeps_the_stored_words_round_the_change(engine):
    english, french = Preparer("en").prepare, Preparer("fr").prepare
    links = [[0, 0], [1, 1], [2, 3], [3, 2]]
    match = Stored(0, english(Segment("Open the red door")), french(Segment("Ouvrez la porte rouge svp")), links, None)
    source = english(Segment("Open the green door"))
    plan = patch_plan(source, match, find_edits(engine.models.checker.model, source.words, match))
    assert [span.words for span in plan.request.forced] == [["ouvrez", "la", "porte"], ["svp"]]
    assert plan.request.words[1] == "green"


def test_an_edit_follows_the_lexicon_where_the_links_are_wrong_and_takes_in_the_rest_of_a_compound(gnome):
    english, german, model = Preparer("en").prepare, Preparer("de").prepare, Engine.load(gnome).models.checker.model
    links = [[0, 1], [1, 0], [1, 1], [2, 0]]
    match = Stored(0, english(Segment("Delete task list")), german(Segment("Aufgabenliste löschen")), links, None)
    edits = find_edits(model, ("delete", "memo", "list"), match)
    assert (list(edits.stale), edits.changes) == ([0], [(range(1, 3), range(1, 3))])
