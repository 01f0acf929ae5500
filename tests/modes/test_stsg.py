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
from tmgraft.modes.stsg.orders import Child, OrderCounts
from tmgraft.modes.stsg.settings import GrammarSearch
from tmgraft.modes.stsg.shapes import other_shapes, shape_of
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


def grammar_of(trees, **options):
    pairs = [TreePair(read_tree(source, ""), read_tree(target, ""), SWAPPED) for source, target in trees]
    corpus = aligned([(" ".join(pair.source.words), " ".join(pair.target.words)) for pair in pairs])
    return binarise(count_rules(enumerate(pairs), corpus, **options)), corpus


def translated(grammar, corpus, tree, tmp_path):
    """Without the language model, so that only the rules and the tree model decide."""
    grammar.save(tmp_path / "grammar")
    models = estimate_language_model(corpus.target, 2), train_phrases(corpus)
    settings = GrammarSearch(language_model_weight=0, back_off_cost=4, edge_cost=9, tree_weight=1, order_weight=0.3)
    tree = read_tree(tree, "")
    translator = GrammarTranslator.load(tmp_path / "grammar", *models, settings)
    return " ".join(translator.translate_tree(prepared(" ".join(tree.words)), tree).words)


def test_edge_labels_tell_two_like_children_apart(tmp_path):
    trees = [
        ("(NP (N@mod file) (N@hd name))", "(NP (N@hd nom) (N@mod fichier))"),
        ("(NP (N@mod page) (N@hd style))", "(NP (N@hd modèle) (N@mod feuille))"),
    ]
    head_first = "(NP (N@hd name) (N@mod page))"
    assert translated(*grammar_of(trees), head_first, tmp_path / "with") == "nom feuille"
    assert translated(*grammar_of(trees, edge_labels=False), head_first, tmp_path / "without") == "feuille nom"


def test_target_trees_teach_an_order_that_no_rule_has_for_one_word_alone(tmp_path):
    trees = [
        ("(NP (A@mod big) (N@hd car))", "(NP (N@hd voiture) (A@mod grande))"),
        ("(NP (A@mod blue) (N@hd house))", "(NP (N@hd maison) (A@mod bleue))"),
        ("(NP (A@mod red) (N@hd door))", "(NP (N@hd porte) (A@mod rouge))"),
    ]
    texts = ["(NP (A@mod grande) (N@hd ville))", *["(NP (N@hd ville) (A@mod verte))"] * 3] * 20
    plain, taught = grammar_of(trees), grammar_of(trees, target_trees=[read_tree(text, "") for text in texts])
    big, red = "(NP (A@mod big) (N@hd house))", "(NP (A@mod red) (N@hd house))"
    found = [translated(*one, tree, tmp_path) for one, tree in ((plain, big), (taught, big), (taught, red))]
    assert found == ["maison grande", "grande maison", "maison rouge"]


def test_the_tree_model_backs_off_from_words_to_edges_to_labels_to_chance():
    counts = OrderCounts()
    for _ in range(3):
        counts.add(read_tree("(NP (N@hd ville) (A@mod verte))", ""))
    model, noun = counts.model(), Child("hd", "N")
    seconds = Child("mod", "A", "verte"), Child("mod", "A", "rouge"), Child("other", "A"), Child("mod", "V")
    by_label = (3 + 0.5) / 4
    by_edge = (3 + by_label) / 4
    found = [np.exp(model.score("NP", (noun, second))) for second in seconds]
    assert found == pytest.approx([(3 + 2 * by_edge) / 5, by_edge, by_label, 0.5])


def test_an_inner_node_moves_whole():
    tree, counts = read_tree("(S (V v) (NP (D d) (N n)))", ""), OrderCounts()
    counts.add(read_tree("(S (NP (D d) (N n)) (V v))", ""))
    shape = shape_of(tree, tree.children(), 0, [(0, 1), (1, 2), (2, 3)])
    moved = ("S", (("", "NP", 0, 2), ("", "V", 2, 3))), ("NP", (("", "D", 0, 1), ("", "N", 1, 2)))
    assert list(other_shapes(shape, 3, counts)) == [([1, 2, 0], moved)]
