"""Align the new pairs of a changed memory with the lexicon of an earlier alignment, without training again."""

from dataclasses import replace

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel
from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.smt.alignment.settings import AlignmentSettings
from tmgraft.smt.alignment.symmetrise import symmetrise
from tmgraft.smt.lexicon import Lexicon

# Probabilities for pairs that the lexicon lacks: any pair, two new words, and a word that is spelt like the other.
UNSEEN, BOTH_NEW, SAME_SPELLING = 1e-6, 0.05, 0.5
UNLINKED, JUMP_DECAY = 0.1, 0.4


def align_incrementally(corpus: Corpus, previous: Corpus, settings: AlignmentSettings) -> Corpus:
    """Pairs that `previous` has, by id, keep their links."""
    known = np.isin(corpus.ids, previous.ids)
    new = align_with_lexicon(corpus.take(np.flatnonzero(~known)), Lexicon.count(previous), settings.symmetrisation)
    return replace(corpus, links=merged_links(corpus.ids, previous, new))


def merged_links(ids: Array, *parts: Corpus) -> Links:
    """The links for `ids`, each from the first of `parts` that has it."""
    lengths = np.concatenate([np.diff(part.links.offsets) for part in parts])
    joined = Links(np.concatenate([part.links.links for part in parts]), np.concatenate([[0], np.cumsum(lengths)]))
    distinct, rows = np.unique(np.concatenate([part.ids for part in parts]), return_index=True)
    return joined.take(rows[np.searchsorted(distinct, ids)])


def align_with_lexicon(corpus: Corpus, lexicon: Lexicon, heuristic: str = "grow-diag-final-and") -> Corpus:
    forward_rows, backward_rows = [], []
    for source, target in zip(corpus.source, corpus.target, strict=True):
        forward, backward = lexicon.matrices(source, target)
        floor = np.full((len(source), len(target)), UNSEEN)
        floor[np.ix_(forward[:-1, :-1].sum(axis=1) == 0, forward[:-1, :-1].sum(axis=0) == 0)] = BOTH_NEW
        floor[np.equal.outer(np.array(source), np.array(target))] = SAME_SPELLING
        forward_rows.append([(i, j) for j, i in enumerate(_best_path(forward, floor).tolist()) if i >= 0])
        backward_rows.append([(i, j) for i, j in enumerate(_best_path(backward, floor.T.copy()).tolist()) if j >= 0])
    directions = (replace(corpus, links=Links.from_rows(rows)) for rows in (forward_rows, backward_rows))
    return symmetrise(corpus, next(directions), next(directions), heuristic)


@kernel
def _best_path(probabilities: Array, floor: Array) -> Array:
    """The best given word, or -1, for each generated word under an HMM whose jumps grow dearer with their length."""
    given, generated = floor.shape
    # State i + 1 means that the last link was to given word i.
    scores = np.full((generated + 1, given + 1), -np.inf)
    before = np.zeros((generated + 1, given + 1), np.int64)
    scores[0, 0] = 0
    for j in range(generated):
        for state in range(given + 1):
            scores[j + 1, state] = scores[j, state] + np.log(UNLINKED * max(probabilities[given, j], UNSEEN))
            before[j + 1, state] = -1
        for i in range(given):
            emission = np.log(max(probabilities[i, j], floor[i, j]))
            for state in range(given + 1):
                score = scores[j, state] + emission + np.log(JUMP_DECAY) * (1 + np.sqrt(2 * abs(i - state)))
                if score > scores[j + 1, i + 1]:
                    scores[j + 1, i + 1], before[j + 1, i + 1] = score, state
    path, state = np.full(generated, -1, np.int64), 0
    for other in range(given + 1):
        state = other if scores[generated, other] > scores[generated, state] else state
    for j in range(generated, 0, -1):
        if before[j, state] >= 0:
            path[j - 1], state = state - 1, before[j, state]
    return path
