"""Segments kept out of training, for tuning and for evaluation.

Ids are hashes of the content. The lowest and the highest are thus fair samples, which hardly change as a memory grows.
"""

from pathlib import Path

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.arrays import load_json
from tmgraft.formats.models.corpus import Corpus
from tmgraft.formats.models.corpus_parquet import read_corpus


def held_out_rows(pairs: int, dev: int, test: int, largest_share: float) -> tuple[Array, Array]:
    """The row numbers of the dev and the test segments in a store of so many pairs."""
    most = int(pairs * largest_share)
    return np.arange(min(dev, most)), np.arange(pairs - min(test, most), pairs)


def read_training_rows(corpus_path: Path, held_out_path: Path, most: int | None = None) -> Corpus:
    """A corpus or treebank without the held-out pairs. The `most` first rows are a fair sample."""
    held_out = np.array(load_json(held_out_path), np.uint64)
    corpus = read_corpus(corpus_path, most and most + len(held_out))
    return corpus.take(np.flatnonzero(~np.isin(corpus.ids, held_out))[:most])
