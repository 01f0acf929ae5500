"""Train the node aligner on gold links."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, compress

import numpy as np
from scipy import sparse
from sklearn.ensemble import GradientBoostingClassifier
from sklearn.feature_extraction import DictVectorizer
from sklearn.linear_model import LogisticRegression
from threadpoolctl import threadpool_limits

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.core.errors import InputError
from tmgraft.formats.trees.tree import TreePair, is_lexical
from tmgraft.smt.lexicon import Lexicon
from tmgraft.treebank.supervised.boosting import LEAF, BoostedTrees
from tmgraft.treebank.supervised.classifier import LinearModel, NodeClassifier
from tmgraft.treebank.supervised.features import Candidates, find_candidates, with_history
from tmgraft.treebank.supervised.words import align_words

INVERSE_REGULARISATION = 0.1
RAREST_NAME = 5
MOST_ITERATIONS, TOLERANCE = 1000, 3e-4
LEAST_SPREAD = 0.01
# The numbers are many and much alike, so they are scaled down, which regularises them more than the names.
NUMBER_SCALE = 0.2
BOOSTING = {
    "n_estimators": 300,
    "learning_rate": 0.035,
    "max_depth": 5,
    "subsample": 0.5,
    "max_features": 0.04,
    "random_state": 0,
}
SMALLEST_LEAF = 10
UNLINKED, FUZZY, GOOD = range(3)


def train_classifier(gold: Sequence[TreePair], lexicon: Lexicon) -> NodeClassifier:
    """The lexicon should be the one that linking will use, and should cover the gold sentences as well as the rest."""
    candidates = [
        find_candidates(pair.source, pair.target, align_words(pair.source.words, pair.target.words, lexicon))
        for pair in gold
    ]
    grades = np.concatenate(list(map(_grades, candidates, gold, strict=True)))
    linked, everything = grades != UNLINKED, np.ones(len(grades), bool)
    if linked.all() or not linked.any():
        raise InputError(
            "The gold treebank gives nothing to learn from. Give more linked pairs, and lexicons that know their words."
        )
    first = _fit(candidates, linked, everything)
    candidates = [with_history(own, first.probabilities(own)) for own in candidates]
    graded = FUZZY in grades and GOOD in grades
    good = _fit(candidates, grades == GOOD, linked) if graded else None
    return NodeClassifier(first, _fit(candidates, linked, everything), good, _boost(candidates, linked))


def _boost(candidates: Sequence[Candidates], answers: Array) -> BoostedTrees:
    """On the links between phrases, unless those are too few to learn from."""
    rows = np.concatenate([~is_lexical(own.links) for own in candidates])
    rows |= min(answers[rows].sum(), (~answers[rows]).sum()) < SMALLEST_LEAF
    numbers = np.vstack([own.plain for own in candidates])[rows]
    fitted = GradientBoostingClassifier(**BOOSTING, min_samples_leaf=SMALLEST_LEAF).fit(numbers, answers[rows])
    trees = [estimator.tree_ for estimator in fitted.estimators_[:, 0]]
    roots = offsets_of([tree.node_count for tree in trees])[:-1].tolist()
    columns = [
        (
            np.where(tree.children_left < 0, LEAF, tree.feature),
            np.where(tree.children_left < 0, fitted.learning_rate * tree.value[:, 0, 0], tree.threshold),
            tree.children_left + root,
            tree.children_right + root,
        )
        for tree, root in zip(trees, roots, strict=True)
    ]
    share = answers[rows].mean()
    nodes = (np.concatenate(column).tolist() for column in zip(*columns, strict=True))
    return BoostedTrees(float(np.log(share / (1 - share))), roots, *nodes)


def _grades(candidates: Candidates, pair: TreePair) -> Array:
    gold = {link.spans: FUZZY if link.fuzzy else GOOD for link in pair.graded_links()}
    return np.array([gold.get(tuple(link), UNLINKED) for link in candidates.links.tolist()])


def _fit(candidates: Sequence[Candidates], answers: Array, rows: Array) -> LinearModel:
    numbers = np.vstack([own.numbers for own in candidates], dtype=np.float64)[rows]
    mean, spread = numbers.mean(axis=0), (numbers.std(axis=0) + LEAST_SPREAD) / NUMBER_SCALE
    names = list(compress(chain.from_iterable(own.names for own in candidates), rows))
    counts, vectoriser = Counter(chain.from_iterable(names)), DictVectorizer()
    named = vectoriser.fit_transform({name: 1 for name in own if counts[name] >= RAREST_NAME} for own in names)
    table = sparse.hstack([(numbers - mean) / spread, named], format="csr")
    # One thread, because the order of parallel sums would make the weights depend on the core count.
    with threadpool_limits(1):
        fitted = LogisticRegression(alpha=1 / INVERSE_REGULARISATION, max_iter=MOST_ITERATIONS, tol=TOLERANCE)
        fitted.fit(table, answers[rows])
    weights, name_weights = fitted.coef_[0, : len(mean)] / spread, fitted.coef_[0, len(mean) :].tolist()
    bias = float(fitted.intercept_[0] - weights @ mean)
    return LinearModel(bias, weights.tolist(), dict(zip(vectoriser.feature_names_, name_weights, strict=True)))
