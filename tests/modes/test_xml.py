import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tmgraft.formats.trees.tree import span_number
from tmgraft.modes.xml.matching import align_monolingually, match_spans
from tmgraft.modes.xml.seeding import Piece, seed
from tmgraft.text.types import Term

# Figure 1 of Zhechev and van Genabith (2010), with the spans that its node numbers stand for.
INPUT = ["sender", "email", "address"]
MATCH = ["sender", "'s", "email", "address", "."]
TRANSLATION = ["adresse", "électronique", "de", "l'", "expéditeur", "du", "message", "."]
TREE_LINKS = np.array(
    [(0, 1, 2, 5), (2, 3, 1, 2), (3, 4, 0, 1), (4, 5, 7, 8), (0, 3, 1, 7), (0, 4, 0, 7), (0, 5, 0, 8)], np.int32
)


def test_figure_1_has_three_matched_and_two_mismatched_links():
    found = {
        (span_number(*span[:2], len(INPUT)), span_number(*span[2:4], len(TRANSLATION)), span.matched)
        for span in match_spans(INPUT, MATCH, TREE_LINKS)
    }
    assert found == {(1, 18, True), (2, 2, True), (3, 1, True), (4, 32, False), (6, 34, False)}


def test_figure_1_is_seeded_in_target_order():
    pieces = seed(INPUT, MATCH, TRANSLATION, TREE_LINKS)
    assert [INPUT[piece.start] for piece in pieces] == ["address", "email", "sender"]
    forced = [word for piece in pieces for word in TRANSLATION[slice(*piece.target)]]
    assert " ".join(forced) == "adresse électronique de l' expéditeur"


def test_a_substituted_word_is_free_and_takes_the_place_of_the_old_one():
    pieces = seed(["owner", "'s", "email", "address", "."], MATCH, TRANSLATION, TREE_LINKS)
    assert pieces[-3:] == [Piece(2, 3, (1, 2)), Piece(0, 1, None), Piece(4, 5, (7, 8))]


def test_a_glossary_term_is_one_free_piece():
    assert Piece(1, 3, None) in seed(INPUT, MATCH, TRANSLATION, TREE_LINKS, [Term(1, 3, None)])


def test_a_span_is_not_forced_if_it_would_bring_a_protected_token_of_its_own():
    assert seed(["all"], ["all"], ["⟦number⟧"], np.array([(0, 1, 0, 1)], np.int32)) == [Piece(0, 1, None)]


@given(st.lists(st.sampled_from([*MATCH, "new", "words"]), min_size=1, max_size=12))
def test_pieces_cover_the_input_once_and_force_no_stored_word_twice(words):
    pieces = seed(words, MATCH, TRANSLATION, TREE_LINKS)
    assert sorted(word for piece in pieces for word in range(piece.start, piece.stop)) == list(range(len(words)))
    forced = [word for piece in pieces if piece.target for word in range(*piece.target)]
    assert forced == sorted(set(forced))


def test_the_words_on_both_sides_of_an_insertion_are_linked():
    match = ["click", "open", "to", "see", "the", "chart", "."]
    links = align_monolingually(
        [*match[:5], "hidden", *match[5:]], match, np.array([(1, 7, 1, 7)], np.int32), every_word=True
    ).tolist()
    assert [4, 5, 4, 5] in links
    assert [6, 7, 5, 6] in links
