"""Each word's factor in the lexical weights of Koehn, Och and Marcu (2003).

A consistent phrase pair holds all the links of its words, so its lexical weight is a difference of running sums.
"""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.models.corpus import Corpus
from tmgraft.smt.lexicon import linked_positions

# Moses scores phrases from lexicon files with this many decimals.
LEXICON_DECIMALS = 7


def running_lexical_weights(aligned: Corpus) -> tuple[Array, Array]:
    """Running sums over the corpus of ln lex(source word | its links), and of ln lex(target word | its links)."""
    sources, targets = linked_positions(aligned)
    return (
        _running_weights(aligned.source.words, sources, aligned.target.words, targets),
        _running_weights(aligned.target.words, targets, aligned.source.words, sources),
    )


def _running_weights(words: Array, linked: Array, given_words: Array, given_linked: Array) -> Array:
    null = int(given_words.max(initial=0)) + 1
    unlinked = np.flatnonzero(np.bincount(linked, minlength=len(words)) == 0)
    positions = np.concatenate([linked, unlinked])
    given = np.concatenate([given_words[given_linked], np.full(len(unlinked), null)])
    _, pairs, pair_counts = np.unique(words[positions] * np.int64(null + 1) + given, False, True, True)
    given_unlinked = given_words[np.bincount(given_linked, minlength=len(given_words)) == 0]
    totals = np.bincount(np.concatenate([given, given_unlinked]))
    probabilities = np.maximum(np.round(pair_counts[pairs] / totals[given], LEXICON_DECIMALS), 10.0**-LEXICON_DECIMALS)
    means = np.bincount(positions, probabilities, len(words)) / np.bincount(positions, minlength=len(words))
    return np.concatenate([[0.0], np.cumsum(np.log(means))])
