"""chrF2 (Popović, 2015): an F-score over character n-grams. The tests hold it equal to sacrebleu's."""

from collections.abc import Sequence

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.smt.metrics.ngrams import count_matches, count_ngrams

ORDER = 6
RECALL_WEIGHT = 4


def chrf_statistics(texts: Sequence[str], references: Sequence[str]) -> Array:
    """A row for each segment: matching n-grams, the text's and the reference's, each for every order."""
    texts, references = (["".join(text.split()) for text in side] for side in (texts, references))
    wanted = count_ngrams(references, ORDER)
    return np.column_stack([count_matches(texts, references, ORDER), count_ngrams(texts, ORDER) * (wanted > 0), wanted])


def chrf(sums: Array) -> Array:
    shared, given, wanted = np.split(sums, 3, axis=-1)
    orders = np.maximum((given > 0).sum(axis=-1), 1)
    precision = (shared / np.maximum(given, 1)).sum(axis=-1) / orders
    recall = (shared / np.maximum(wanted, 1)).sum(axis=-1) / orders
    weighted = RECALL_WEIGHT * precision + recall
    return 100 * (1 + RECALL_WEIGHT) * precision * recall / np.where(weighted > 0, weighted, 1)
