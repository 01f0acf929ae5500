"""A corpus as Parquet: columns `id`, `source` and `target` (lists of words) and `links` (lists of position tuples)."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.formats.models.corpus import Corpus, Links, Sentences

COLUMNS = ["id", "source", "target", "links"]


def corpus_table(corpus: Corpus) -> pa.Table:
    """The corpus as an Arrow table, to which a stage may add columns of its own."""
    links = pa.FixedSizeListArray.from_arrays(pa.array(corpus.links.links.ravel()), corpus.links.links.shape[1])
    columns = [
        pa.array(corpus.ids, pa.uint64()),
        _word_lists(corpus.source),
        _word_lists(corpus.target),
        pa.LargeListArray.from_arrays(pa.array(corpus.links.offsets), links),
    ]
    return pa.table(columns, names=COLUMNS)


def write_corpus(path: Path, corpus: Corpus) -> None:
    pq.write_table(corpus_table(corpus), path, compression="zstd")


def read_corpus(paths: Path | Sequence[Path]) -> Corpus:
    """Read one file, or join several shards; either way the rows come in the order of their ids."""
    files = [paths] if isinstance(paths, Path) else paths
    table = pa.concat_tables([pq.ParquetFile(path).read(columns=COLUMNS) for path in files])
    table = table.take(pc.sort_indices(table["id"]))
    links = table["links"].combine_chunks()
    positions = np.array(links.flatten().flatten(), np.int32).reshape(-1, links.type.value_type.list_size)
    return Corpus(
        np.array(table["id"].combine_chunks(), np.uint64),
        _sentences(table["source"].combine_chunks()),
        _sentences(table["target"].combine_chunks()),
        Links(positions, _offsets(links)),
    )


def _word_lists(sentences: Sentences) -> pa.Array:
    words = pa.array(sentences.vocabulary, pa.large_string()).take(pa.array(sentences.words))
    return pa.LargeListArray.from_arrays(pa.array(sentences.offsets), words)


def _offsets(lists: pa.Array) -> Array:
    return offsets_of(np.array(pc.list_value_length(lists), np.int64))


def _sentences(lists: pa.Array) -> Sentences:
    words = lists.flatten()
    vocabulary = pc.unique(words).sort()
    return Sentences(vocabulary.to_pylist(), np.array(pc.index_in(words, vocabulary), np.int32), _offsets(lists))
