import json
import random
from dataclasses import asdict

import numpy as np
import pytest

from tmgraft.core.errors import InputError
from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.formats.trees.bracketed import read_tree
from tmgraft.formats.trees.tree import GradedLink, Sentence, Tree, TreePair
from tmgraft.smt.lexicon import Lexicon
from tmgraft.treebank.agreement import compare_links
from tmgraft.treebank.linker import NO_LINKS
from tmgraft.treebank.sentences import NOT_SUPERVISED, SentenceLinker
from tmgraft.treebank.settings import RuleSettings
from tmgraft.treebank.supervised.boosting import LEAF, BoostedTrees
from tmgraft.treebank.supervised.classifier import NodeClassifier
from tmgraft.treebank.supervised.features import find_candidates
from tmgraft.treebank.supervised.high_recall import add_links, similarities
from tmgraft.treebank.supervised.nodes import Nodes
from tmgraft.treebank.supervised.training import train_classifier
from tmgraft.treebank.supervised.words import WordAlignment, align_words

WORDS = "abcdefghij"
LEXICON = Lexicon.count(Corpus.from_words(WORDS, WORDS.upper(), Links.from_rows([[(0, 0)]] * len(WORDS))))
# Subjects are linked, objects only approximately, and verb phrases never: nothing that a lexicon could tell.
GOLD_LINKS = [GradedLink((0, 5, 0, 5)), GradedLink((0, 2, 0, 2)), GradedLink((3, 5, 2, 4), fuzzy=True)]


def gold_pair(seed):
    words = random.Random(seed).sample(WORDS, 5)
    source = "(S (NP (D {}) (N {})) (VP (V {}) (NP (D {}) (N {}))))".format(*words)
    target = "(S (NP (D {0}) (N {1})) (VP (NP (D {3}) (N {4})) (V {2})))".format(*map(str.upper, words))
    return TreePair(read_tree(source, ""), read_tree(target, ""), NO_LINKS).with_links(GOLD_LINKS)


@pytest.fixture(scope="module")
def classifier():
    return train_classifier([gold_pair(seed) for seed in range(30)], LEXICON)


def link(classifier, pair):
    return SentenceLinker(LEXICON, classifier=classifier).link(Sentence.of(pair.source), Sentence.of(pair.target))


def test_the_classifier_learns_which_links_are_made_and_which_are_fuzzy(classifier):
    found = link(classifier, gold_pair(99))
    assert {one[:2] for one in found.graded_links()} == {one[:2] for one in GOLD_LINKS}
    assert all(0.5 < weight <= 1 for weight in found.weights)


def test_a_saved_classifier_links_alike(classifier, tmp_path):
    classifier.save(tmp_path / "model.json")
    assert NodeClassifier.load(tmp_path / "model.json") == classifier


@pytest.mark.parametrize(
    "change", [{"format": "other"}, {"first": None}, {"good": {"bias": 0, "numbers": [1], "names": {}}}]
)
def test_a_damaged_classifier_is_refused(classifier, tmp_path, change):
    path = tmp_path / "model.json"
    classifier.save(path)
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(InputError, match="model.json is not a node classifier"):
        NodeClassifier.load(path)


def test_gold_without_links_cannot_be_learned():
    with pytest.raises(InputError, match="nothing to learn"):
        train_classifier([gold_pair(0).with_links([])], LEXICON)


def test_strings_are_counted_and_left_to_the_unsupervised_aligner(classifier):
    linker = SentenceLinker(LEXICON, classifier=classifier)
    assert [0, 1, 1, 2] in linker.link(Sentence(("a", "b")), Sentence(("B", "A"))).links.tolist()
    assert linker.counts == {NOT_SUPERVISED: 1}


def test_word_order_tells_repeated_words_apart_and_names_need_no_entry():
    words = align_words(["a", "b", "a", "Posselt"], ["A", "B", "A", "Posselt"], LEXICON)
    assert words.good.tolist() == np.eye(4, dtype=bool).tolist()


def alignment(source, target, good, fuzzy=()):
    forward, backward = np.zeros((2, len(source), len(target)))
    for position in good:
        forward[position] = backward[position] = 1
    for position in fuzzy:
        forward[position] = 1
    return WordAlignment(forward, backward, forward)


def by_rules(source, target, spans, good, fuzzy=(), given=()):
    """The grade that the rules give to the link between the one inner node of each tree, or None."""
    pair = TreePair(Tree.from_spans(source, [spans[:2]]), Tree.from_spans(target, [spans[2:]]), NO_LINKS)
    pair = pair.with_links([GradedLink((0, len(source), 0, len(target)), fuzzy=True), *given])
    links = add_links(pair, alignment(source, target, good, fuzzy), RuleSettings(enabled=True)).graded_links()
    assert not links[0].fuzzy
    return next(("fuzzy" if one.fuzzy else "good" for one in links if one.spans == spans), None)


def test_similarities_follow_the_formulas():
    source, target = Nodes(Tree.from_spans("abc.", [])), Nodes(Tree.from_spans("abcdef", []))
    leaf_ratio, linked_leaves = similarities(source, target, alignment("abc.", "abcdef", [(0, 0), (1, 1)]), 80)
    assert (leaf_ratio[0, 0], linked_leaves[0, 0]) == pytest.approx((3 / 6 - 3 / 80, 4 / 9 - 5 / 80))


@pytest.mark.parametrize(
    ("source", "good", "fuzzy", "grade"),
    [
        ("abcde", [(0, 0), (1, 1), (2, 2)], [], "good"),
        ("abcde", [(0, 0), (1, 1), (2, 3)], [], None),
        ("ab,de", [(0, 0), (1, 1), (2, 3)], [], "good"),
        ("abcde", [(0, 0), (1, 1)], [(2, 3)], "good"),
        ("abcde", [(0, 0), (1, 1)], [(2, 3), (4, 2)], None),
        ("abcde", [(0, 0)], [], None),
        ("abcde", [(0, 0)], [(0, 1)], "fuzzy"),
    ],
)
def test_rules_allow_one_fuzzy_link_out_and_grade_by_the_thresholds(source, good, fuzzy, grade):
    assert by_rules(source, "abcde", (0, 3, 0, 3), good, fuzzy) == grade


def test_rules_leave_linked_nodes_and_unequal_ones():
    words = [(0, 0), (1, 1)]
    assert by_rules("abc", "abc", (0, 2, 0, 2), words, given=[GradedLink((0, 2, 0, 1), fuzzy=True)]) is None
    assert by_rules("abc", "abcdefg", (0, 2, 0, 6), words, [(1, n) for n in range(2, 6)]) is None


def test_links_are_scored_by_kind():
    gold = gold_pair(0)
    scores = compare_links([gold.with_links([*GOLD_LINKS[:2], GradedLink((2, 3, 2, 5))])], [gold])
    assert scores == {"lexical": (0, 1, 0), "non-lexical": (2, 2, 3), "all": (2, 3, 3)}
    assert str(scores["non-lexical"]) == "P 100.0  R  66.7  F  80.0"


def test_a_classifier_of_format_1_still_links_and_is_saved_as_it_was(tmp_path):
    """Its one weight is on the overlap of the word links, and it knows one label."""
    first, second = ({"bias": -4, "numbers": [8] + [0] * (size - 1), "names": {"source VP": -9}} for size in (168, 196))
    saved = {"format": "tmgraft node classifier 1", "first": first, "second": second, "good": None}
    (tmp_path / "old.json").write_text(json.dumps(saved))
    old = NodeClassifier.load(tmp_path / "old.json")
    spans = [tuple(one) for one in link(old, gold_pair(99)).links.tolist()]
    assert ((3, 5, 2, 4) in spans, (2, 5, 2, 5) in spans) == (True, False)
    old.save(tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == saved


def test_saved_trees_give_the_probabilities_of_a_walk_through_them():
    trees = BoostedTrees(0.5, [0, 3], [1, LEAF, LEAF, LEAF], [2.0, -1.0, 1.0, 0.25], [1, 0, 0, 0], [2, 0, 0, 0])
    assert trees.probabilities(np.array([[9, 2.0], [0, 2.5]])) == pytest.approx(1 / (1 + np.exp([0.25, -1.75])))
    with pytest.raises(ValueError, match="circle"):
        BoostedTrees.from_json(asdict(trees) | {"lefts": [0, 0, 0, 0]})


def test_the_classifier_learns_from_edge_labels():
    def pair(seed):
        source, target, *_ = gold_pair(seed)
        edge = ("obj", "mod")[seed % 2]
        source = source._replace(nodes=tuple(one._replace(edge=edge * (one[:2] == (3, 5))) for one in source.nodes))
        return TreePair(source, target, NO_LINKS).with_links(GOLD_LINKS[: 2 + (edge == "obj")])

    trained = train_classifier(list(map(pair, range(120))), LEXICON)
    candidates = [
        find_candidates(*one[:2], align_words(one.source.words, one.target.words, LEXICON))
        for one in map(pair, (200, 201))
    ]
    chances = [trained.first.probabilities(own)[own.links.tolist().index([3, 5, 2, 4])] for own in candidates]
    assert chances[0] > chances[1] + 0.3
