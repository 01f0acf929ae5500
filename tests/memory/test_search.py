import unicodedata

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

from tmgraft.formats.segment import Segment, Tag, Unit
from tmgraft.memory.bit_slicing import fuzzy_arrays, numbered_characters
from tmgraft.memory.fuzzy import NO_HINTS, code_points, encode, nearest
from tmgraft.memory.index import build_index
from tmgraft.memory.preferences import Occurrences
from tmgraft.memory.search import Memory
from tmgraft.text.prepare import plain_text

text = st.one_of(st.text("abé日", min_size=1, max_size=12), st.text("ab", min_size=60, max_size=140))


def index_of(texts):
    return fuzzy_arrays(*numbered_characters([code_points("".join(texts))]), np.array(list(map(len, texts))))


def write_preferences(folder, ids, counts, dates):
    seen = Occurrences()
    for pair, count, date in zip(ids.tolist(), counts, dates, strict=True):
        seen.add(pair, date, count=count)
    seen.save(folder)


@given(st.sets(text, min_size=1, max_size=30), text, st.sampled_from([0.0, 0.5]))
def test_the_best_score_equals_brute_force_down_to_the_floor(texts, query, floor):
    texts = sorted(texts, key=len)
    index = index_of(texts)
    found, scores = nearest(index, encode(index, query), np.zeros(len(texts), np.bool_), 3, floor, NO_HINTS)
    best = max(Levenshtein.normalized_similarity(query, other) for other in texts)
    assert scores[0] == pytest.approx(Levenshtein.normalized_similarity(query, texts[found[0]]))
    assert best < floor or scores[0] == pytest.approx(best)


def test_search_is_exact_over_many_blocks():
    random = np.random.default_rng(1)
    texts = sorted({"".join(random.choice(list("abcdef "), random.integers(1, 90))) for _ in range(2000)}, key=len)
    index, queries = index_of(texts[::2]), texts[1::40]
    found = [
        nearest(index, encode(index, query), np.zeros(len(texts), np.bool_), 1, 0.0, NO_HINTS)[1][0]
        for query in queries
    ]
    best = [max(Levenshtein.normalized_similarity(query, other) for other in texts[::2]) for query in queries]
    assert found == pytest.approx(best)


@pytest.mark.parametrize("floor", [0.5, 0.7])
def test_a_match_far_from_the_diagonal_is_found_right_at_the_floor(floor):
    """All the edits are at the two ends, which is the worst case for the band and for giving up early."""
    random = np.random.default_rng(2)
    letters = lambda count, among="abcdefghijklmnopqrstuvwxyz": "".join(random.choice(list(among), count))  # noqa: E731
    for size in range(40, 400, 7):
        edits, query = int(size * (1 - floor)), letters(size)
        half, decoy = edits // 2, query[: size - edits - 1] + letters(edits + 1, "0123")
        for text in (query[half:] + letters(half, "0123"), letters(half, "0123") + query[:-half], query[edits:]):
            index = index_of(sorted([decoy, text], key=len))
            scores = nearest(index, encode(index, query), np.zeros(2, np.bool_), 1, floor, NO_HINTS)[1]
            assert scores[0] == pytest.approx(
                max(Levenshtein.normalized_similarity(query, one) for one in (text, decoy))
            )


def test_a_large_memory_is_searched_down_to_70_and_below_that_by_its_suggestions(tmp_path, monkeypatch):
    texts = ["abcdefghij", "jihg", "abcdefghijklmnopqrst" + "." * 17, "zzzz", "z" * 20]
    monkeypatch.setattr("tmgraft.memory.bit_slicing.BLOCK_TEXTS", 1)
    build_index(enumerate(Unit(Segment(text), Segment("x")) for text in texts), tmp_path)
    memory, query = Memory.load(tmp_path), Segment("abcdefghijklmnopqrst")
    assert memory.matches(query)[0].id == 2
    monkeypatch.setattr("tmgraft.memory.search.SURE_FLOORS", {2: 70.0, 100: 90.0})
    memory.suggest = lambda segment, exclude: np.array([0], np.uint64)
    assert memory.matches(query)[0][:2] == (0, 50)
    assert memory.matches(Segment("zzz"))[0][:2] == (3, 75)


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


@pytest.mark.parametrize("text", ["Ouvrir le café", "파일 열기"])
@pytest.mark.parametrize("indexed_as", [plain_text, lambda segment: segment.text], ids=["today", "as typed"])
def test_composed_and_decomposed_text_match_exactly(tmp_path, text, indexed_as):
    forms = [unicodedata.normalize(form, text) for form in ("NFC", "NFD")]
    for stored in forms:
        (folder := tmp_path / str(len(stored))).mkdir()
        build_index([(1, Unit(Segment(stored), Segment("x")))], folder, indexed_as)
        assert [match.score for (match,) in Memory.load(folder).search(forms)] == [100, 100]
