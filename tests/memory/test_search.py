import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

from tmgraft.formats.segment import Segment, Tag, Unit
from tmgraft.memory.fuzzy import encode, nearest
from tmgraft.memory.index import build_index, fuzzy_arrays, write_preferences
from tmgraft.memory.search import Memory

text = st.one_of(st.text("abé日", min_size=1, max_size=12), st.text("ab", min_size=60, max_size=140))


@given(st.sets(text, min_size=1, max_size=30), text, st.sampled_from([0.0, 0.5]))
def test_the_best_score_equals_brute_force_down_to_the_floor(texts, query, floor):
    texts = sorted(texts, key=len)
    index = fuzzy_arrays(texts)
    found, scores = nearest(index, encode(index, query), np.zeros(len(texts), np.bool_), 3, floor)
    best = max(Levenshtein.normalized_similarity(query, other) for other in texts)
    assert scores[0] == pytest.approx(Levenshtein.normalized_similarity(query, texts[found[0]]))
    assert best < floor or scores[0] == pytest.approx(best)


def test_search_is_exact_over_many_blocks():
    random = np.random.default_rng(1)
    texts = sorted({"".join(random.choice(list("abcdef "), random.integers(1, 90))) for _ in range(2000)}, key=len)
    index, queries = fuzzy_arrays(texts[::2]), texts[1::40]
    found = [nearest(index, encode(index, query), np.zeros(len(texts), np.bool_), 1, 0.0)[1][0] for query in queries]
    best = [max(Levenshtein.normalized_similarity(query, other) for other in texts[::2]) for query in queries]
    assert found == pytest.approx(best)


@pytest.fixture
def memory(tmp_path):
    bold = (Tag(0, "open", "<b>", 1), Tag(4, "close", "</b>", 1))
    units = [
        Unit(Segment("Open"), Segment("Ouvert")),
        Unit(Segment("Open"), Segment("Ouvrir")),
        Unit(Segment("Open", bold), Segment("Ouvrir", bold)),
        Unit(Segment("Open"), Segment("Ouvrez")),
        Unit(Segment("Opens"), Segment("Ouvre")),
    ]
    build_index(enumerate(units), tmp_path)
    write_preferences(tmp_path, np.arange(5), [1] * 5, ["20200101T000000Z", "", "", "20210101T000000Z", ""])
    return Memory.load(tmp_path)


def test_the_translation_with_the_inputs_tags_wins_and_then_the_most_frequent_and_the_newest(memory):
    def best(segment, *exclude):
        return memory.matches(segment, exclude=frozenset(exclude))[0]

    assert best(Segment("Open")) == (1, 100, Segment("Open"), Segment("Ouvrir"))
    assert best(Segment("<i>Open</i>")).id == 2
    assert best(Segment("<b>Open</b>"), 1).id == 2, "the only one with its tags, though another is newer"
    assert best(Segment("Open"), 2).target.text == "Ouvrez"
    assert best(Segment("Open"), 0, 1, 2, 3)[:2] == (4, 80)


def test_a_real_translation_beats_a_copy_that_is_newer_and_commoner(tmp_path):
    build_index(enumerate(Unit(Segment("Open"), Segment(text)) for text in ("Ouvrir", "Open")), tmp_path)
    write_preferences(tmp_path, np.arange(2), [1, 9], ["", "20210101T000000Z"])
    assert Memory.load(tmp_path).matches(Segment("Open"))[0].target.text == "Ouvrir"


def test_nothing_matches_an_empty_segment_or_an_unknown_id(memory):
    assert memory.search(["", "<br/>"]) == [[], []]
    assert memory.get(99) is None
