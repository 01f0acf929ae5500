"""Align the new pairs of a changed memory with the lexicon of an earlier alignment, without training again."""

from dataclasses import replace

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.smt.alignment.path import best_path
from tmgraft.smt.alignment.settings import AlignmentSettings
from tmgraft.smt.alignment.symmetrise import symmetrise
from tmgraft.smt.lexicon import Lexicon

# Probabilities for pairs that the lexicon lacks: any pair, two new words, and a word that is spelt like the other.
UNSEEN, BOTH_NEW, SAME_SPELLING = 1e-6, 0.05, 0.5


def align_incrementally(corpus: Corpus, previous: Corpus, settings: AlignmentSettings) -> Corpus:
    """Pairs that `previous` has, by id, keep their links."""
    known = np.isin(corpus.ids, previous.ids)
    new = align_with_lexicon(corpus.take(np.flatnonzero(~known)), Lexicon.count(previous), settings.symmetrisation)
    return replace(corpus, links=merged_links(corpus.ids, previous, new))


def merged_links(ids: Array, *parts: Corpus) -> Links:
    """The links for `ids`, each from the first of `parts` that has it."""
    joined = Links.joined([part.links for part in parts])
    distinct, rows = np.unique(np.concatenate([part.ids for part in parts]), return_index=True)
    return joined.take(rows[np.searchsorted(distinct, ids)])


def align_with_lexicon(corpus: Corpus, lexicon: Lexicon, heuristic: str = "grow-diag-final-and") -> Corpus:
    forward_rows, backward_rows = [], []
    for source, target in zip(corpus.source, corpus.target, strict=True):
        forward, backward = lexicon.matrices(source, target)
        floor = np.full((len(source), len(target)), UNSEEN)
        floor[np.ix_(forward[:-1, :-1].sum(axis=1) == 0, forward[:-1, :-1].sum(axis=0) == 0)] = BOTH_NEW
        floor[np.equal.outer(np.array(source), np.array(target))] = SAME_SPELLING
        forward_rows.append([(i, j) for j, i in enumerate(best_path(forward, floor).tolist()) if i >= 0])
        backward_rows.append([(i, j) for i, j in enumerate(best_path(backward, floor.T.copy()).tolist()) if j >= 0])
    directions = (replace(corpus, links=Links.from_rows(rows)) for rows in (forward_rows, backward_rows))
    return symmetrise(corpus, next(directions), next(directions), heuristic)
