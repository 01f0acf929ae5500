"""Give counted phrase pairs their two probabilities, and keep each source phrase's best."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal

import numpy as np

from tmgraft.core.arrays import Array, distinct, offsets_of, ranked
from tmgraft.smt.language_model.estimate import discounts_of
from tmgraft.smt.phrases.count import CountedPairs
from tmgraft.smt.phrases.pack import LooseTable
from tmgraft.smt.phrases.table import floored_log
from tmgraft.smt.phrases.trie import trie_arrays

Smoothing = Literal["none", "kneser_ney"]
# How the four scores rank a source phrase's translations; the direct probability leads, as no language model helps.
RANKING_WEIGHTS = np.array([0.2, 0.1, 1.0, 0.1], np.float32)
# A phrase's tally: the count of all its pairs, and how many of them were seen once, twice and more often.
TOTAL, ONCE, TWICE, OFTEN = range(4)


def scored_tables(
    shares: Sequence[Callable[[], CountedPairs]], smoothing: Smoothing, table_size: int, min_count: int
) -> Iterator[LooseTable]:
    """One for each share. Each is loaded when it is needed, since all together may not fit in memory."""
    targets = distinct(np.concatenate([distinct(share().targets) for share in shares]))
    tallies, seen, places = np.zeros((4, len(targets)), np.int32), np.zeros(6, np.int64), []
    for share in shares:
        pairs = share()
        own, numbers = ranked(pairs.targets)
        counts, found = pairs.entries["count"].astype(np.int32), targets.searchsorted(own).astype(np.int32)
        for row, tally in zip(tallies, _tallies(numbers, counts), strict=True):
            row[found] += tally
        seen += np.bincount(np.minimum(counts, 5), minlength=6)
        places.append(found[numbers])
    del targets
    discounts = discounts_of(seen) if smoothing == "kneser_ney" else np.zeros(4)
    for share in shares:
        yield _scored(share(), tallies.take(places.pop(0), axis=1), discounts, int(seen.sum()), table_size, min_count)


def _tallies(phrases: Array, counts: Array) -> Array:
    size, kinds = phrases.max(initial=-1) + 1, np.minimum(counts, OFTEN)
    by_kind = (np.bincount(phrases[kinds == kind], minlength=size) for kind in (ONCE, TWICE, OFTEN))
    return np.array([np.bincount(phrases, counts, size), *by_kind], np.int32)


def _scored(
    pairs: CountedPairs, targets: Array, discounts: Array, total: int, table_size: int, min_count: int
) -> LooseTable:
    """Relative frequencies, with Kneser-Ney smoothing by the `discounts` (Foster, Kuhn and Johnson 2006)."""
    entries, counts = pairs.entries, pairs.entries["count"].astype(np.int32)
    sources, kept = (
        _tallies(pairs.sources, counts).take(pairs.sources, axis=1),
        counts - discounts[np.minimum(counts, OFTEN)],
    )
    for column, own, given in ((0, sources, targets), (2, targets, sources)):
        taken = sum(discounts[kind] * given[kind] for kind in (ONCE, TWICE, OFTEN))
        entries["scores"][:, column] = floored_log((kept + taken * own[ONCE:].sum(axis=0) / total) / given[TOTAL])
    del sources, targets, kept, taken, own, given
    rows = best_first(pairs.sources, entries, table_size)
    rows = rows[counts[rows] >= min_count]
    return LooseTable(
        *trie_arrays(pairs.parents, pairs.node_word, pairs.sources[rows]), entries.take(rows), pairs.reordering
    )


def best_first(sources: Array, entries: Array, table_size: int) -> Array:
    """The rows to keep: by source phrase, as they must come, and each one's best translations first."""
    costs = sum(np.abs(entries["scores"][:, column]) * weight for column, weight in enumerate(RANKING_WEIGHTS))
    # The bits of positive floats sort as the numbers do.
    order = (sources.astype(np.int64) << 32 | np.asarray(costs).view(np.int32)).argsort(kind="stable")
    ranks = np.arange(len(order)) - offsets_of(np.bincount(sources))[sources]
    return order[ranks < table_size] if table_size else order
