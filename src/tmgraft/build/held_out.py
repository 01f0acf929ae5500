"""Segments kept out of training, for tuning and for evaluation.

Ids are hashes of the content. The lowest and the highest are thus fair samples, which hardly change as a memory grows.
"""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from tmgraft.formats.arrays import Array, load_json
from tmgraft.formats.corpus import Corpus
from tmgraft.formats.corpus_parquet import read_corpus
from tmgraft.formats.memories import read_memories
from tmgraft.formats.segment import Unit
from tmgraft.memory.store import read_store


def held_out_rows(pairs: int, dev: int, test: int, largest_share: float) -> tuple[Array, Array]:
    """The row numbers of the dev and the test segments in a store of so many pairs."""
    most = int(pairs * largest_share)
    return np.arange(min(dev, most)), np.arange(pairs - min(test, most), pairs)


def read_training_rows(corpus_path: Path, held_out_path: Path) -> Corpus:
    """A corpus or treebank without the held-out pairs."""
    corpus = read_corpus(corpus_path)
    held_out = np.array(load_json(held_out_path), np.uint64)
    return corpus.take(np.flatnonzero(~np.isin(corpus.ids, held_out))) if len(held_out) else corpus


def read_sample(paths: list[Path], settings: Mapping[str, Any]) -> list[Unit]:
    """The units of a dev or test set: the user's own files, or the store that was held out."""
    if paths[0].suffix == ".parquet":
        return [unit for _, unit in read_store(paths[0])]
    return list(read_memories(paths, settings["source"], settings["target"], Counter(), settings["input"]["encoding"]))
