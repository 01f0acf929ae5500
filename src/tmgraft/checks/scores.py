"""From the evidence for each word, how likely a pair is to have a wrong word, a gap, an addition, or no relation.

A word's surprise is ln P(what the other side has | unrelated) / P(that | a translation). The weights are rounded from
logistic regressions on damaged dev sets in German, French and Spanish.
"""

from typing import NamedTuple

import numpy as np

from tmgraft.checks.evidence import Evidence, StemLexicon
from tmgraft.checks.stems import UNSEEN, Words
from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.smt.phrases.table import MISSING, child

# A wrong word is seldom a function word, and seldom suits its neighbours. It shows less in the source.
FUNCTION_WORD, FIT_WEIGHT, SOURCE_WEIGHT = -4.0, 0.5, 0.6
# Longer segments are translated more freely. This is what each doubling of the words takes off a score.
FREEDOM = 0.8
# One standard deviation of missing length weighs as much as this surprise.
LENGTH_WEIGHT = 3.0
# A translation that was cut off ends in a word that seldom ends one.
ENDING_WEIGHT = 2.0
# Keeps the lengths of short labels from counting for much.
LENGTH_PADDING = 10
DISCOUNT = 0.75

# `start:stop` is the stretch that most lacks a counterpart, and `worst` the one word.
SIDE = np.dtype([("gap", np.float64), ("start", np.int32), ("stop", np.int32), ("worst", np.int32)], align=True)
SCORES = np.dtype([("wrong_word", np.float64), ("unrelated", np.float64), ("mean", np.float64)])


class Bigrams(NamedTuple):
    """Target word `w` is followed by `followers[first[w]:first[w + 1]]`. The last word is the edge of a sentence."""

    first: Array
    followers: Array
    counts: Array
    word_counts: Array
    leaders: Array


class Scores(NamedTuple):
    """SCORES and two SIDE records for each pair, and the surprise of each word."""

    pairs: Array
    source: Array
    target: Array
    source_surprise: Array
    target_surprise: Array


def length_deviations(source: Words, target: Words, ratio: float) -> Array:
    """How much longer each translation is than expected, in a measure that suits all lengths (Gale and Church 1993)."""
    ours, theirs = (np.diff(np.append(0, side.rows["characters"].cumsum())[side.offsets]) for side in (source, target))
    return np.asarray((theirs / ratio - ours) / np.sqrt(ours + theirs / ratio + LENGTH_PADDING))


@kernel
def score_pairs(
    lexicon: StemLexicon,
    bigrams: Bigrams,
    words: tuple[Words, Words],
    evidence: tuple[Evidence, Evidence],
    deviations: Array,
    is_counted: Array,
) -> Scores:
    """`deviations` are those of length, in standard deviations."""
    (source, target), count = words, len(is_counted)
    ours, our_suspicion = _surprises(source.rows, evidence[0].ratios, lexicon.source)
    theirs, their_suspicion = _surprises(target.rows, evidence[1].ratios, lexicon.target)
    scores = Scores(np.zeros(count, SCORES), np.zeros(count, SIDE), np.zeros(count, SIDE), ours, theirs)
    for pair in range(count):
        first, second = source.offsets[pair : pair + 2], target.offsets[pair : pair + 2]
        one, other = slice(first[0], first[1]), slice(second[0], second[1])
        size = len(ours[one]) + len(theirs[other])
        ending = _subtract_fit(bigrams, target.rows[other], int64(is_counted[pair]), their_suspicion[other])
        wrong = SOURCE_WEIGHT * _worst_word(our_suspicion[one], scores.source[pair])
        wrong += _worst_word(their_suspicion[other], scores.target[pair])
        total = _worst_stretch(ours[one], scores.source[pair]) + _worst_stretch(theirs[other], scores.target[pair])
        freedom, row = FREEDOM * np.log2(max(size, 1)), scores.pairs[pair]
        row.wrong_word, row.unrelated, row.mean = wrong - freedom, total, total / max(size, 1)
        scores.source[pair].gap -= LENGTH_WEIGHT * deviations[pair] + ENDING_WEIGHT * min(ending, 0.0) + freedom
        scores.target[pair].gap += LENGTH_WEIGHT * deviations[pair] - freedom
    return scores


@kernel
def _surprises(words: Array, ratios: Array, stems: Array) -> tuple[Array, Array]:
    """Each word's surprise, and that with the prior of its being the wrong one."""
    surprises, suspicion = np.zeros(len(words)), np.zeros(len(words))
    for position in range(len(words)):
        is_content = False
        for part in range(words[position].parts):
            stem = stems[words[position].stems[part]]
            surprises[position] -= np.log(stem.unrendered + (1 - stem.unrendered) * ratios[position, part])
            is_content |= stem.is_content
        suspicion[position] = surprises[position] + (0 if is_content else FUNCTION_WORD)
    return surprises, suspicion


@lean_kernel
def _subtract_fit(bigrams: Bigrams, words: Array, own: int, suspicion: Array) -> float:
    """A word's fit is its pointwise mutual information with its two neighbours, by a Kneser-Ney bigram model.

    Returns that of the last word with the end.
    """
    edge, fit = int64(len(bigrams.word_counts) - 2), 0.0
    for position in range(len(words) + 1):
        left = int64(words[position - 1].id) if position else edge
        right = int64(words[position].id) if position < len(words) else edge
        if left == UNSEEN or right == UNSEEN or min(bigrams.word_counts[left], bigrams.word_counts[right]) <= own:
            fit = 0.0
            continue
        entry = child(bigrams.followers, bigrams.first, left, right)
        seen = max(bigrams.counts[entry] - own - DISCOUNT, 0.0) if entry != MISSING else 0.0
        kinds = bigrams.first[left + 1] - bigrams.first[left]
        backed_off = DISCOUNT * kinds * bigrams.leaders[right] / len(bigrams.followers)
        expected = (bigrams.word_counts[left] - own) * (bigrams.word_counts[right] - own) / bigrams.word_counts[-1]
        fit = np.log((seen + backed_off) / expected)
        for neighbour in range(max(position - 1, 0), min(position + 1, len(words))):
            suspicion[neighbour] -= FIT_WEIGHT * fit
    return fit


@lean_kernel
def _worst_word(suspicion: Array, side: np.record) -> float:
    """The ln likelihood ratio of one word, any one, being wrong."""
    total = 1e-9
    for position in range(len(suspicion)):
        total += np.exp(suspicion[position]) / len(suspicion)
        if suspicion[position] > suspicion[side.worst]:
            side.worst = position
    return float(np.log(total))


@lean_kernel
def _worst_stretch(surprises: Array, side: np.record) -> float:
    """Find the stretch with the greatest sum, and return the sum of all."""
    total, running, start = 0.0, 0.0, 0
    for position in range(len(surprises)):
        if running <= 0:
            running, start = 0.0, position
        total, running = total + surprises[position], running + surprises[position]
        if running > side.gap:
            side.gap, side.start, side.stop = running, start, position + 1
    return total
