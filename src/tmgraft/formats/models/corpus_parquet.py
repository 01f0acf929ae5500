"""A corpus as Parquet: columns `id`, `source` and `target` (lists of words) and `links` (lists of position tuples)."""

from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from tmgraft.core.arrays import Array, batches, offsets_of
from tmgraft.formats.models.arrow import numbers, numbers_of, strings
from tmgraft.formats.models.corpus import Corpus, Links, Sentences

COLUMNS = ["id", "source", "target", "links"]
GROUP_ROWS = 32_768


def corpus_table(corpus: Corpus) -> pa.Table:
    """The corpus as an Arrow table, to which a stage may add columns of its own."""
    return next(_tables(corpus, len(corpus) + 1))


def write_corpus(path: Path, corpus: Corpus) -> None:
    tables = _tables(corpus, GROUP_ROWS)
    with pq.ParquetWriter(path, (first := next(tables)).schema, compression="zstd") as writer:
        for table in chain([first], tables):
            writer.write_table(table)


def read_corpus(paths: Path | Sequence[Path], most: int | None = None) -> Corpus:
    """Read one file, or join several shards; either way the rows come in the order of their ids.

    With `most`, only so many of the first rows.
    """
    parts, wanted = [], most
    for part in (part for path in ([paths] if isinstance(paths, Path) else paths) for part in corpus_parts(path)):
        parts.append(part)
        if wanted is not None and (wanted := wanted - len(part)) <= 0:
            break
    corpus = Corpus.joined(parts)
    del parts
    pa.default_memory_pool().release_unused()
    is_ready = (corpus.ids[:-1] <= corpus.ids[1:]).all() and (most is None or len(corpus) <= most)
    return corpus if is_ready else corpus.take(corpus.ids.argsort(kind="stable")[:most])


def read_rows(path: Path, rows: Array) -> Corpus:
    """The rows with these rising numbers, without reading the groups that have none of them."""
    metadata = pq.read_metadata(path)
    starts = offsets_of([metadata.row_group(group).num_rows for group in range(metadata.num_row_groups)])
    own = [part - start for part, start in zip(np.split(rows, rows.searchsorted(starts[1:-1])), starts, strict=False)]
    groups = [group for group, part in enumerate(own) if len(part)] or [0]
    return Corpus.joined(
        [part.take(own[group]) for group, part in zip(groups, corpus_parts(path, groups), strict=True)]
    )


def corpus_parts(path: Path, groups: Sequence[int] | None = None) -> Iterator[Corpus]:
    """A file's rows, some thousands at a time. The parts' vocabularies are their own, and not sorted."""
    file = pq.ParquetFile(path)
    columns = (file.schema.column(n).path for n in range(len(file.schema)))
    file = pq.ParquetFile(path, read_dictionary=[name for name in columns if name.split(".")[0] in COLUMNS[1:3]])
    for group in groups or range(file.num_row_groups):
        table = file.read_row_group(group, COLUMNS, use_threads=False)
        source, target, links = (table[name].combine_chunks() for name in COLUMNS[1:])
        positions = numbers_of(links.flatten().flatten()).astype(np.int32, copy=False)
        own = Links(positions.reshape(-1, links.type.value_type.list_size), _offsets(links))
        yield Corpus(numbers_of(table["id"]), _sentences(source), _sentences(target), own)


def corpus_size(path: Path) -> tuple[int, int]:
    """The number of pairs, and of their links."""
    file = pq.ParquetFile(path)
    parts = file.iter_batches(GROUP_ROWS, columns=["links"], use_threads=False)
    return file.metadata.num_rows, sum(len(part["links"].values) for part in parts)


def _tables(corpus: Corpus, size: int) -> Iterator[pa.Table]:
    """At least one."""
    vocabularies = strings(corpus.source.vocabulary), strings(corpus.target.vocabulary)
    for part in map(corpus.sliced, batches(len(corpus) or 1, size)):
        links = pa.FixedSizeListArray.from_arrays(numbers(part.links.links.ravel()), part.links.links.shape[1])
        words = [
            pa.LargeListArray.from_arrays(numbers(side.offsets), vocabulary.take(numbers(side.words)))
            for side, vocabulary in zip((part.source, part.target), vocabularies, strict=True)
        ]
        lists = pa.LargeListArray.from_arrays(numbers(part.links.offsets), links)
        yield pa.Table.from_arrays([numbers(part.ids.astype(np.uint64)), *words, lists], COLUMNS)


def _offsets(lists: pa.Array) -> Array:
    return numbers_of(lists.offsets).astype(np.int64) if len(lists) else np.zeros(1, np.int64)


def _sentences(lists: pa.Array) -> Sentences:
    words = lists.flatten()
    return Sentences(words.dictionary.to_pylist(), numbers_of(words.indices), _offsets(lists))
