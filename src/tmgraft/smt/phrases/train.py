"""From an aligned corpus to a phrase table with four scores and msd-bidirectional-fe reordering."""

from itertools import product
from typing import Literal

import numpy as np

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.formats.models.corpus import Corpus
from tmgraft.smt.language_model.estimate import kneser_ney_discounts
from tmgraft.smt.phrases.extract import AlignedArrays, aligned_arrays, extract_occurrences
from tmgraft.smt.phrases.lexical import running_lexical_weights
from tmgraft.smt.phrases.table import ENTRY, LOWEST_LOG, PhraseArrays, PhraseTable, floored_log
from tmgraft.smt.phrases.trie import PhraseNumbers, number_phrases, trie_arrays
from tmgraft.smt.phrases.vote import representatives

Smoothing = Literal["none", "kneser_ney"]
ORIENTATION_PRIOR = 0.5
BATCH = 1 << 18
# How the four scores rank a source phrase's translations; the direct probability leads, as no language model helps.
RANKING_WEIGHTS = np.array([0.2, 0.1, 1.0, 0.1], np.float32)


def train_phrases(
    aligned: Corpus,
    max_length: int = 7,
    smoothing: Smoothing = "kneser_ney",
    table_size: int = 40,
    is_doubtful: Array | None = None,
) -> PhraseTable:
    """Keeps the `table_size` best translations of each source phrase, or all of them when that is 0.

    A sentence pair that `is_doubtful` teaches only the source phrases that no other pair does.
    """
    arrays = aligned_arrays(aligned)
    # Each step is a function of its own so that its working arrays, which are large, are freed before the next.
    numbers, sources, targets, occurrences, offsets = _distinct_pairs(aligned, arrays, max_length, is_doubtful)
    reordering, rows = _reordering(occurrences, offsets)
    entries = _entries(aligned, arrays, occurrences, offsets)
    entries["reordering"], counts = rows, np.diff(offsets)
    del occurrences, offsets, rows
    entries["scores"][:, 0] = _conditional(counts, sources, targets, smoothing)
    entries["scores"][:, 2] = _conditional(counts, targets, sources, smoothing)
    kept = best_first(sources, entries, table_size)
    trie = trie_arrays(numbers, sources[kept])
    table = PhraseArrays(*trie, np.take(entries, kept), reordering, aligned.target.words, arrays.links)
    return PhraseTable(aligned.source.vocabulary, aligned.target.vocabulary, table)


def _distinct_pairs(
    aligned: Corpus, arrays: AlignedArrays, max_length: int, is_doubtful: Array | None
) -> tuple[PhraseNumbers, Array, Array, Array, Array]:
    """The source trie; each pair's two phrase numbers; and its occurrences, as runs with their offsets."""
    at = number_phrases(aligned.target, max_length).at
    numbers = number_phrases(aligned.source, max_length)
    occurrences = extract_occurrences(arrays, max_length)
    keys = numbers.at[occurrences["source_length"] - 1, occurrences["source_start"]].astype(np.int64)
    if is_doubtful is not None and is_doubtful.any():
        is_sound = ~is_doubtful[occurrences["sentence"]]
        is_kept = is_sound | (np.bincount(keys[is_sound], minlength=keys.max(initial=0) + 1) == 0)[keys]
        keys, occurrences = keys[is_kept], occurrences[is_kept]
    keys <<= 32
    keys |= at[occurrences["target_length"] - 1, occurrences["target_start"]]
    numbers = numbers._replace(at=np.empty(0, np.int32))
    del at
    occurrences = np.take(occurrences, np.argsort(keys, kind="stable"))
    keys.sort()
    firsts = np.flatnonzero(np.diff(keys, prepend=-1))
    keys = keys[firsts]
    return (
        numbers,
        (keys >> 32).astype(np.int32),
        keys.astype(np.int32),
        occurrences,
        np.append(firsts, len(occurrences)),
    )


def _entries(aligned: Corpus, arrays: AlignedArrays, occurrences: Array, offsets: Array) -> Array:
    """Each pair's count, words, links and two lexical weights."""
    source_weights, target_weights = running_lexical_weights(aligned)
    entries = np.zeros(len(offsets) - 1, ENTRY)
    entries["count"] = np.diff(offsets)
    for first in range(0, len(entries), BATCH):
        own, runs = entries[first : first + BATCH], offsets[first : first + BATCH + 1]
        found = occurrences[runs[0] : runs[-1]]
        inverse, direct = (np.take(found, rows) for rows in representatives(arrays, found, runs - runs[0]))
        own["scores"][:, 1] = _span_sums(source_weights, inverse["source_start"], inverse["source_length"])
        own["scores"][:, 3] = _span_sums(target_weights, direct["target_start"], direct["target_length"])
        own["first_word"], own["word_count"] = direct["target_start"], direct["target_length"]
        own["first_link"], own["link_count"] = direct["first_link"], direct["link_count"]
        own["source_origin"] = direct["source_start"] - arrays.source_offsets[direct["sentence"]]
        own["target_origin"] = direct["target_start"] - arrays.target_offsets[direct["sentence"]]
    return entries


def _span_sums(running: Array, starts: Array, lengths: Array) -> Array:
    return np.maximum(running[starts + lengths] - running[starts], LOWEST_LOG)


def _conditional(counts: Array, phrases: Array, given: Array, smoothing: Smoothing) -> Array:
    """ln p(phrase | given): relative frequency, or its Kneser-Ney smoothing (Foster, Kuhn and Johnson 2006)."""
    totals = np.bincount(given, counts)[given]
    if smoothing == "none":
        return floored_log(counts / totals)
    taken = kneser_ney_discounts(counts)[np.minimum(counts, 3)]
    background = np.bincount(phrases)[phrases] / len(counts)
    return floored_log((counts - taken + np.bincount(given, taken)[given] * background) / totals)


def _reordering(occurrences: Array, offsets: Array) -> tuple[Array, Array]:
    """The distinct rows of reordering scores, after the row of zeros, and each pair's row."""
    counts = np.empty((len(offsets) - 1, 2, 3), np.int32)
    for (column, side), orientation in product(enumerate(("previous", "next")), range(3)):
        counts[:, column, orientation] = np.add.reduceat(occurrences[side] == orientation, offsets[:-1], dtype=np.int32)
    # Sorting rows is slow, so number them by two integers: one for each side's counts.
    base = int(counts.max(initial=0)) + 1
    previous, following = (_ranks(counts[:, side] @ np.array([base * base, base, 1])) for side in (0, 1))
    rows = _ranks((previous.astype(np.int64) << 32) | following)
    firsts = np.zeros(rows.max(initial=-1) + 1, np.int64)
    firsts[rows] = np.arange(len(rows))
    smoothed = counts[firsts] + ORIENTATION_PRIOR
    scores = floored_log(smoothed / smoothed.sum(axis=2, keepdims=True)).reshape(-1, 6)
    return np.vstack([np.zeros((1, 6), np.float32), scores]), rows + 1


def _ranks(values: Array) -> Array:
    return np.unique(values).searchsorted(values).astype(np.int32)


def best_first(sources: Array, entries: Array, table_size: int) -> Array:
    """The rows to keep: by source phrase, and each one's best translations first."""
    order = np.lexsort((-(entries["scores"] * RANKING_WEIGHTS).sum(axis=1), sources))
    ranks = np.arange(len(order)) - offsets_of(np.bincount(sources))[sources]
    return order[ranks < table_size] if table_size else order
