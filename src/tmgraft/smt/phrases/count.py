"""Count the distinct phrase pairs of an aligned corpus, or of one share of its source phrases."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, batches, ranked
from tmgraft.core.kernels.compiler import int64, lean_kernel
from tmgraft.core.kernels.hash_table import MULTIPLIER, mix
from tmgraft.formats.arrays import load_arrays, save_arrays
from tmgraft.formats.models.corpus import Corpus, Sentences
from tmgraft.smt.phrases.extract import AlignedArrays, aligned_arrays, extract_occurrences
from tmgraft.smt.phrases.lexical import running_lexical_weights
from tmgraft.smt.phrases.pack import LOOSE_ENTRY
from tmgraft.smt.phrases.table import LOWEST_LOG, floored_log
from tmgraft.smt.phrases.trie import number_phrases
from tmgraft.smt.phrases.vote import representatives

ORIENTATION_PRIOR = 0.5
BATCH = 1 << 18


class CountedPairs(NamedTuple):
    """The trie of the source phrases, and for each pair its node, a hash of its target phrase and its LOOSE_ENTRY.

    The pairs are sorted by those two. Their entries lack the two phrase probabilities, which need all the shares.
    """

    parents: Array
    node_word: Array
    sources: Array
    targets: Array
    entries: Array
    reordering: Array

    @classmethod
    def load(cls, folder: Path) -> CountedPairs:
        return cls(**load_arrays(folder, cls._fields))

    def save(self, folder: Path) -> None:
        save_arrays(folder, self._asdict())


def count_pairs(
    aligned: Corpus, max_length: int, is_doubtful: Array | None = None, share: tuple[int, int] = (0, 1)
) -> CountedPairs:
    """`share` is (n, m) for the nth of m, from 0. All phrases that start with one word are in the same share.

    A sentence pair that `is_doubtful` teaches only the source phrases that no other pair does.
    """
    arrays, is_start = aligned_arrays(aligned), _starts_of_share(aligned.source, *share)
    numbers = number_phrases(aligned.source, max_length, np.flatnonzero(is_start).astype(np.int32))
    occurrences = extract_occurrences(arrays, max_length, is_start)
    starts = (np.cumsum(is_start, dtype=np.int32) - 1)[occurrences["source_start"]]
    sources, trie = numbers.at[occurrences["source_length"] - 1, starts], numbers[1:]
    # Each step frees its working arrays, which are large, before the next.
    del numbers, starts
    arrays = arrays._replace(source_marks=np.empty(0, np.int64), target_marks=np.empty(0, np.int64))
    if is_doubtful is not None and is_doubtful.any():
        is_sound = ~is_doubtful[occurrences["sentence"]]
        is_kept = is_sound | (np.bincount(sources[is_sound], minlength=len(trie[0])) == 0)[sources]
        sources, occurrences = sources[is_kept], occurrences.compress(is_kept)
    sources, targets, occurrences, offsets = _distinct_pairs(sources, occurrences, aligned.target.words)
    reordering, rows = _reordering(occurrences, offsets)
    entries = _entries(aligned, arrays, occurrences, offsets)
    entries["reordering"] = rows
    return CountedPairs(*trie, sources, targets, entries, reordering)


def _starts_of_share(sentences: Sentences, number: int, shares: int) -> Array:
    counts = np.bincount(sentences.words, minlength=len(sentences.vocabulary))
    return ((counts.cumsum() - counts) * shares // max(len(sentences.words), 1) == number)[sentences.words]


def _distinct_pairs(sources: Array, occurrences: Array, words: Array) -> tuple[Array, Array, Array, Array]:
    """Each pair's node and hash; and its occurrences, in the order of the corpus, as runs with their offsets."""
    digests = np.empty(len(occurrences), np.int64)
    _digest_targets(occurrences, words, digests)
    digests, targets = ranked(digests)
    keys, pairs = ranked(sources.astype(np.int64) << 32 | targets)
    order = pairs.astype(np.int64) << 32 | np.arange(len(pairs), dtype=np.int32)
    order.sort()
    offsets = np.append(0, np.bincount(pairs).cumsum())
    return (
        (keys >> 32).astype(np.int32),
        digests[keys.astype(np.int32)],
        occurrences.take(order.astype(np.int32)),
        offsets,
    )


@lean_kernel
def _digest_targets(occurrences: Array, words: Array, digests: Array) -> None:
    for index in range(len(occurrences)):
        digest, start = int64(0), occurrences[index].target_start
        for position in range(start, start + occurrences[index].target_length):
            digest = mix(digest, int64(words[position]))
        digests[index] = digest


def _entries(aligned: Corpus, arrays: AlignedArrays, occurrences: Array, offsets: Array) -> Array:
    """Each pair's count, words, links and two lexical weights."""
    source_weights, target_weights = running_lexical_weights(aligned)
    entries = np.zeros(len(offsets) - 1, LOOSE_ENTRY)
    entries["count"] = np.diff(offsets)
    for rows in batches(len(entries), BATCH):
        own, runs = entries[rows], offsets[rows.start : rows.stop + 1]
        found = occurrences[runs[0] : runs[-1]]
        inverse, direct = (np.take(found, chosen) for chosen in representatives(arrays, found, runs - runs[0]))
        own["scores"][:, 1] = _span_sums(source_weights, inverse["source_start"], inverse["source_length"])
        own["scores"][:, 3] = _span_sums(target_weights, direct["target_start"], direct["target_length"])
        own["first_word"], own["word_count"] = direct["target_start"], direct["target_length"]
        own["first_link"], own["link_count"] = direct["first_link"], direct["link_count"]
        own["source_origin"] = direct["source_start"] - arrays.source_offsets[direct["sentence"]]
        own["target_origin"] = direct["target_start"] - arrays.target_offsets[direct["sentence"]]
    return entries


def _span_sums(running: Array, starts: Array, lengths: Array) -> Array:
    return np.maximum(running[starts + lengths] - running[starts], LOWEST_LOG)


def _reordering(occurrences: Array, offsets: Array) -> tuple[Array, Array]:
    """The distinct rows of reordering scores, after the row of zeros, and each pair's row."""
    sizes, counts = np.diff(offsets), np.empty((2, 3, len(offsets) - 1), np.int32)
    for own, side in zip(counts, ("previous", "next"), strict=True):
        turns = np.ascontiguousarray(occurrences[side])
        own[0], own[1] = (np.diff(np.append(0, (turns == turn).cumsum(dtype=np.int32))[offsets]) for turn in (0, 1))
        own[2] = sizes - own[0] - own[1]
    # Sorting rows is slow, so they are told apart by a hash.
    digests = np.zeros(len(sizes), np.int64)
    for column in counts.reshape(6, -1):
        digests += column
        digests *= MULTIPLIER
    digests, rows = ranked(digests)
    firsts = np.zeros(len(digests), np.int64)
    firsts[rows] = np.arange(len(rows))
    smoothed = counts[:, :, firsts].transpose(2, 0, 1) + ORIENTATION_PRIOR
    scores = floored_log(smoothed / smoothed.sum(axis=2, keepdims=True)).reshape(-1, 6)
    return np.vstack([np.zeros((1, 6), np.float32), scores]), rows + 1
