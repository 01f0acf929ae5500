"""Train the node aligner on gold links."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, compress

import numpy as np
from scipy import sparse
from sklearn.feature_extraction import DictVectorizer
from sklearn.linear_model import LogisticRegression
from threadpoolctl import threadpool_limits

from tmgraft.core.arrays import Array
from tmgraft.core.errors import InputError
from tmgraft.formats.trees.tree import TreePair
from tmgraft.smt.lexicon import Lexicon
from tmgraft.treebank.supervised.classifier import LinearModel, NodeClassifier
from tmgraft.treebank.supervised.features import Candidates, find_candidates, with_history
from tmgraft.treebank.supervised.words import align_words

INVERSE_REGULARISATION = 0.1
RAREST_NAME = 10
MOST_ITERATIONS, TOLERANCE = 1000, 3e-4
LEAST_SPREAD = 0.01
UNLINKED, FUZZY, GOOD = range(3)


def train_classifier(gold: Sequence[TreePair], lexicon: Lexicon) -> NodeClassifier:
    """The lexicon should be the one that linking will use, and should cover the gold sentences as well as the rest."""
    candidates = [
        find_candidates(pair.source, pair.target, align_words(pair.source.words, pair.target.words, lexicon))
        for pair in gold
    ]
    grades = np.concatenate(list(map(_grades, candidates, gold)))
    linked, everything = grades != UNLINKED, np.ones(len(grades), bool)
    if linked.all() or not linked.any():
        raise InputError(
            "The gold treebank gives nothing to learn from. Give more linked pairs, and lexicons that know their words."
        )
    first = _fit(candidates, linked, everything)
    candidates = [with_history(own, first.probabilities(own)) for own in candidates]
    graded = FUZZY in grades and GOOD in grades
    return NodeClassifier(
        first, _fit(candidates, linked, everything), _fit(candidates, grades == GOOD, linked) if graded else None
    )


def _grades(candidates: Candidates, pair: TreePair) -> Array:
    gold = {link.spans: FUZZY if link.fuzzy else GOOD for link in pair.graded_links()}
    return np.array([gold.get(tuple(link), UNLINKED) for link in candidates.links.tolist()])


def _fit(candidates: Sequence[Candidates], answers: Array, rows: Array) -> LinearModel:
    numbers = np.vstack([own.numbers for own in candidates], dtype=np.float64)[rows]
    mean, spread = numbers.mean(axis=0), numbers.std(axis=0) + LEAST_SPREAD
    names = list(compress(chain.from_iterable(own.names for own in candidates), rows))
    counts, vectoriser = Counter(chain.from_iterable(names)), DictVectorizer()
    named = vectoriser.fit_transform({name: 1 for name in own if counts[name] >= RAREST_NAME} for own in names)
    table = sparse.hstack([(numbers - mean) / spread, named], format="csr")
    # One thread, because the order of parallel sums would make the weights depend on the core count.
    with threadpool_limits(1):
        fitted = LogisticRegression(C=INVERSE_REGULARISATION, max_iter=MOST_ITERATIONS, tol=TOLERANCE)
        fitted.fit(table, answers[rows])
    weights, name_weights = fitted.coef_[0, : len(mean)] / spread, fitted.coef_[0, len(mean) :].tolist()
    bias = float(fitted.intercept_[0] - weights @ mean)
    return LinearModel(bias, weights.tolist(), dict(zip(vectoriser.feature_names_, name_weights, strict=True)))
