from dataclasses import replace

import numpy as np
import pytest

from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.formats.segment import Segment
from tmgraft.formats.trees.bracketed import read_tree
from tmgraft.formats.trees.tree import TreePair
from tmgraft.modes.stsg.binarise import binarise
from tmgraft.modes.stsg.counts import count_rules
from tmgraft.modes.stsg.coverage import measure_coverage
from tmgraft.modes.stsg.extract import extract_rules
from tmgraft.modes.stsg.settings import GrammarSearch
from tmgraft.modes.stsg.translator import GrammarTranslator
from tmgraft.smt.language_model.estimate import estimate_language_model
from tmgraft.smt.phrases.train import train_phrases
from tmgraft.text.prepare import Preparer

SWAPPED = np.array([(0, 2, 0, 2), (0, 1, 1, 2), (1, 2, 0, 1)], np.int32)
PHRASES = [("red car", "voiture rouge"), ("blue house", "maison bleue"), ("red car", "auto rouge")]


def tree_pair(source, target):
    first, second = "(NP (A {}) (N {}))".format(*source.split()), "(NP (N {}) (A {}))".format(*target.split())
    return TreePair(read_tree(first, ""), read_tree(second, ""), SWAPPED)


def aligned(pairs):
    sides = ([pair[side].split() for pair in pairs] for side in (0, 1))
    return Corpus.from_words(*sides, Links.from_rows([[(1, 0), (0, 1)]] * len(pairs)))


@pytest.fixture(scope="module")
def counts():
    return count_rules(enumerate(tree_pair(*pair) for pair in PHRASES), aligned(PHRASES))


@pytest.fixture(scope="module")
def translator(counts, tmp_path_factory):
    folder, corpus = tmp_path_factory.mktemp("grammar"), aligned([*PHRASES, ("old boat", "bateau ancien")])
    binarise(counts).save(folder)
    return GrammarTranslator.load(
        folder, estimate_language_model(corpus.target, 2), train_phrases(corpus), GrammarSearch()
    )


def prepared(text):
    return Preparer("en").prepare(Segment(text))


def test_each_link_gives_its_lexical_rule_and_the_rule_cut_at_the_links_below():
    rules = {(rule.source.text, rule.target.text) for rule in extract_rules(tree_pair(*PHRASES[0]), 12)}
    assert rules == {
        ('(NP "red car")', '(NP "voiture rouge")'),
        ("(NP ⟦A⟧ ⟦N⟧)", "(NP ⟦A⟧1 ⟦N⟧2)"),
        ('(A "red")', '(A "rouge")'),
        ('(N "car")', '(N "voiture")'),
    }


def test_weights_follow_formula_1(counts):
    weights = {target: counts.weight(side, rule) for side, own in counts.rules.items() for target, rule in own.items()}
    assert weights['(N "voiture")'] == pytest.approx(1 / 2)
    assert weights["(NP ⟦A⟧1 ⟦N⟧2)"] == pytest.approx(3**-0.5)


def test_a_string_is_parsed_and_generated_in_the_targets_order(translator):
    draft = translator.translate(prepared("red house"))
    assert (draft.words, sorted(draft.alignment)) == (["maison", "rouge"], [(0, 1), (1, 0)])


@pytest.mark.parametrize(
    ("text", "tree"), [("red house", "(NP (A red) (N house))"), ("house red", "(NP (N house) (A red))")]
)
def test_a_tree_matches_a_rule_whatever_the_order_of_its_children(translator, text, tree):
    assert translator.translate_tree(prepared(text), read_tree(tree, "")).words == ["maison", "rouge"]


def test_it_backs_off_to_phrases_and_then_to_copying_and_counts_what_it_covered(translator):
    assert translator.translate(prepared("red house boat zebra")).words == ["maison", "rouge", "bateau", "zebra"]
    assert measure_coverage(translator, map(prepared, ["red house", "red boat"])) == (2, 1, 4, 3)


def test_pairs_that_are_held_out_give_no_rules():
    training = replace(aligned(PHRASES[1:2]), ids=np.array([1], np.uint64))
    assert '(A "red")' not in count_rules(enumerate(tree_pair(*pair) for pair in PHRASES), training).rules
