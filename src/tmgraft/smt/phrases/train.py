"""From an aligned corpus to a phrase table with four scores and msd-bidirectional-fe reordering."""

from typing import Literal

import numpy as np

from tmgraft.formats.arrays import Array, offsets_of
from tmgraft.formats.corpus import Corpus
from tmgraft.smt.language_model.estimate import kneser_ney_discounts
from tmgraft.smt.phrases.extract import aligned_arrays, extract_occurrences
from tmgraft.smt.phrases.lexical import running_lexical_weights
from tmgraft.smt.phrases.table import ENTRY, LOWEST_LOG, PhraseArrays, PhraseTable, floored_log
from tmgraft.smt.phrases.trie import number_phrases, trie_arrays
from tmgraft.smt.phrases.vote import representatives

Smoothing = Literal["none", "kneser_ney"]
ORIENTATION_PRIOR = 0.5
# How the four scores rank a source phrase's translations; the direct probability leads, as no language model helps.
RANKING_WEIGHTS = np.array([0.2, 0.1, 1.0, 0.1], np.float32)


def train_phrases(
    aligned: Corpus, max_length: int = 7, smoothing: Smoothing = "kneser_ney", table_size: int = 40
) -> PhraseTable:
    """Keeps the `table_size` best translations of each source phrase, or all of them when that is 0."""
    arrays = aligned_arrays(aligned)
    occurrences = extract_occurrences(arrays, max_length)
    numbers = number_phrases(aligned.source, max_length)
    sources = numbers.at[occurrences["source_length"] - 1, occurrences["source_start"]]
    targets = number_phrases(aligned.target, max_length).at[
        occurrences["target_length"] - 1, occurrences["target_start"]
    ]
    keys = (sources.astype(np.int64) << 32) | targets
    order = np.argsort(keys, kind="stable")
    occurrences = np.take(occurrences, order)
    firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    offsets = np.append(firsts, len(order))
    sources, targets = sources[order[firsts]], targets[order[firsts]]
    del keys, order

    inverse, direct = (np.take(occurrences, rows) for rows in representatives(arrays, occurrences, offsets))
    source_weights, target_weights = running_lexical_weights(aligned)
    counts = np.diff(offsets)
    entries = np.zeros(len(counts), ENTRY)
    entries["scores"][:, 0] = _conditional(counts, sources, targets, smoothing)
    entries["scores"][:, 1] = _span_sums(source_weights, inverse["source_start"], inverse["source_length"])
    entries["scores"][:, 2] = _conditional(counts, targets, sources, smoothing)
    entries["scores"][:, 3] = _span_sums(target_weights, direct["target_start"], direct["target_length"])
    entries["count"] = counts
    entries["first_word"], entries["word_count"] = direct["target_start"], direct["target_length"]
    entries["first_link"], entries["link_count"] = direct["first_link"], direct["link_count"]
    entries["source_origin"] = direct["source_start"] - arrays.source_offsets[direct["sentence"]]
    entries["target_origin"] = direct["target_start"] - arrays.target_offsets[direct["sentence"]]
    reordering, entries["reordering"] = _reordering(occurrences, offsets)

    kept = best_first(sources, entries, table_size)
    trie = trie_arrays(numbers, sources[kept])
    table = PhraseArrays(*trie, np.take(entries, kept), reordering, aligned.target.words, arrays.links)
    return PhraseTable(aligned.source.vocabulary, aligned.target.vocabulary, table)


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
    pairs = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
    counts = np.empty((len(offsets) - 1, 2, 3), np.int32)
    for column, side in enumerate(("previous", "next")):
        counts[:, column] = np.bincount(pairs * 3 + occurrences[side], minlength=3 * len(counts)).reshape(-1, 3)
    # Sorting rows is slow, so number them by two integers: one for each side's counts.
    base = int(counts.max(initial=0)) + 1
    previous, following = (
        np.unique(counts[:, side] @ np.array([base * base, base, 1]), return_inverse=True)[1] for side in (0, 1)
    )
    _, firsts, rows = np.unique((previous << 32) | following, return_index=True, return_inverse=True)
    smoothed = counts[firsts] + ORIENTATION_PRIOR
    scores = floored_log(smoothed / smoothed.sum(axis=2, keepdims=True)).reshape(-1, 6)
    return np.vstack([np.zeros((1, 6), np.float32), scores]), rows + 1


def best_first(sources: Array, entries: Array, table_size: int) -> Array:
    """The rows to keep: by source phrase, and each one's best translations first."""
    order = np.lexsort((-(entries["scores"] * RANKING_WEIGHTS).sum(axis=1), sources))
    ranks = np.arange(len(order)) - offsets_of(np.bincount(sources))[sources]
    return order[ranks < table_size] if table_size else order
