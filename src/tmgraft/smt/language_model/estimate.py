"""Interpolated modified Kneser-Ney estimation (Chen and Goodman 1998), with the conventions of KenLM's lmplz."""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.models.corpus import Sentences
from tmgraft.smt.language_model.binarise import ScoredLevel, binarise
from tmgraft.smt.language_model.model import END, SPECIAL_WORDS, START, LanguageModel
from tmgraft.smt.ngrams import NgramLevel, ngram_levels

FALLBACK_DISCOUNTS = (0.0, 0.5, 1.0, 1.5)


def estimate_language_model(sentences: Sentences, order: int = 5) -> LanguageModel:
    return binarise(SPECIAL_WORDS + sentences.vocabulary, estimate_levels(sentences, order))


def estimate_levels(sentences: Sentences, order: int) -> list[ScoredLevel]:
    vocabulary = SPECIAL_WORDS + sentences.vocabulary
    words, offsets = _with_boundaries(sentences)
    levels = list(ngram_levels(words, offsets, order))
    # Single words are numbered by the vocabulary, so that <unk>, which the text lacks, has a place.
    if order > 1:
        levels[1] = levels[1]._replace(prefix=levels[0].word[levels[1].prefix])
    levels[0] = NgramLevel(np.zeros(len(vocabulary), np.int32), np.arange(len(vocabulary), dtype=np.int32), words)
    suffixes = [levels[0].prefix] + [_suffixes(levels[n], levels[n - 1]) for n in range(1, order)]

    occurrences = [np.bincount(one.at[one.at >= 0], minlength=len(one.word)).astype(np.int32) for one in levels]
    levels = [level._replace(at=np.empty(0, np.int32)) for level in levels]

    scored: list[ScoredLevel] = []
    lower = np.array([1 / (len(vocabulary) - 1)])
    for length, level in enumerate(levels, start=1):
        counts = occurrences.pop(0)
        if length < order:
            # Only an n-gram that opens a sentence has no word before it; it keeps its plain count.
            contexts = np.bincount(suffixes[length], minlength=len(level.word))
            counts = np.where(contexts > 0, contexts, counts)
        if length == 1:
            counts[START] = 0
        taken = kneser_ney_discounts(counts)[np.minimum(counts, 3)]
        totals = np.bincount(level.prefix, counts, len(lower))
        left_over = np.ones(len(lower))
        np.divide(np.bincount(level.prefix, taken, len(lower)), totals, out=left_over, where=totals > 0)
        own = (counts - taken) / np.maximum(totals[level.prefix], 1)
        lower = own + left_over[level.prefix] * lower[suffixes[length - 1]]
        if scored:
            scored[-1].backoff[:] = np.log(left_over)
        scored.append(
            ScoredLevel(level.prefix, level.word, np.log(lower).astype(np.float32), np.zeros(len(lower), np.float32))
        )
    scored[0].probability[START] = 0
    return scored


def kneser_ney_discounts(counts: Array) -> Array:
    """What to take from counts of 0, 1, 2 and more. Too little data gets fixed discounts."""
    return discounts_of(np.bincount(np.minimum(counts, 5), minlength=5))


def discounts_of(seen: Array) -> Array:
    """The same, from how many things were seen 0 to 4 times."""
    if not seen[1:4].all():
        return np.array(FALLBACK_DISCOUNTS)
    ratio = seen[1] / (seen[1] + 2 * seen[2])
    discounts = np.array([0] + [count - (count + 1) * ratio * seen[count + 1] / seen[count] for count in (1, 2, 3)])
    return discounts if (discounts[1:] > 0).all() and seen[4] else np.array(FALLBACK_DISCOUNTS)


def _with_boundaries(sentences: Sentences) -> tuple[Array, Array]:
    offsets = sentences.offsets + 2 * np.arange(len(sentences.offsets))
    words = np.zeros(offsets[-1], np.int32)
    words[offsets[:-1]], words[offsets[1:] - 1] = START, END
    words[words == 0] = sentences.words + len(SPECIAL_WORDS)
    return words, offsets


def _suffixes(level: NgramLevel, shorter: NgramLevel) -> Array:
    """Each n-gram's number without its first word."""
    starts = np.flatnonzero(level.at >= 0)
    suffixes = np.empty(len(level.word), np.int32)
    suffixes[level.at[starts]] = shorter.at[starts + 1]
    return suffixes
