import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.smt.lexicon import Lexicon
from tmgraft.treebank.corpus import link_corpus
from tmgraft.treebank.reorder import reorder_corpus, target_order
from tmgraft.treebank.settings import LinkSettings

ALIGNED = Corpus.from_words(
    [["red", "door"], ["the", "red", "car", "stops"]],
    [["porte", "rouge"], ["la", "voiture", "rouge", "s'arrête"]],
    Links.from_rows([[(0, 1), (1, 0)], [(0, 0), (1, 2), (2, 1), (3, 3)]]),
)


def test_the_treebank_puts_source_words_and_their_links_in_target_order():
    reordered = reorder_corpus(ALIGNED, link_corpus(ALIGNED, Lexicon.count(ALIGNED), LinkSettings()))
    assert list(reordered.source) == [["door", "red"], ["the", "car", "red", "stops"]]
    assert all(source == target for source, target in reordered.links.links.tolist())


def test_a_pair_that_is_too_long_gets_no_trees_and_keeps_its_order():
    treebank = link_corpus(ALIGNED, Lexicon.count(ALIGNED), LinkSettings(max_words=3))
    assert treebank.ids.tolist() == [0]
    assert list(reorder_corpus(ALIGNED, treebank).source) == [["door", "red"], ["the", "red", "car", "stops"]]


@given(st.permutations(range(7)))
def test_word_links_give_exactly_their_permutation(targets):
    links = np.array([(source, source + 1, target, target + 1) for source, target in enumerate(targets)], np.int32)
    assert [targets[source] for source in target_order(7, links)] == list(range(7))


def test_an_unlinked_word_moves_with_the_child_after_it():
    assert target_order(4, np.array([(0, 1, 1, 2), (2, 3, 0, 1)], np.int32)).tolist() == [1, 2, 0, 3]
