"""The segment store: each distinct pair of a memory once, as Parquet, in the order of ids that come from the content.

How often and how lately a pair occurred is kept in a second file. A memory that is exported again with other dates or
in another order thus gives the same store.
"""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from tmgraft.core.arrays import Array
from tmgraft.formats.segment import Segment, Tag, Unit
from tmgraft.memory.ids import Fields, fields_of, id_of

TEXT_COLUMNS = ("source", "source_tags", "target", "target_tags")
SCHEMA = pa.schema([("id", pa.uint64()), *((name, pa.large_string()) for name in TEXT_COLUMNS)])
BATCH_ROWS = 10_000


class Occurrences(NamedTuple):
    """For each pair of a store: its id, how many units held it, the latest of their dates, and their contexts."""

    ids: Array
    counts: Array
    changed: list[str]
    contexts: list[list[str]]


def write_store(units: Iterable[Unit], path: Path) -> Occurrences:
    pairs: dict[int, Fields] = {}
    seen: dict[int, tuple[int, str]] = {}
    contexts: dict[int, set[str]] = {}
    for unit in units:
        fields = fields_of(unit)
        pairs.setdefault(pair := id_of(fields), fields)
        count, changed = seen.get(pair, (0, ""))
        seen[pair] = count + 1, max(changed, unit.changed)
        if unit.context:
            contexts.setdefault(pair, set()).add(unit.context)
    ids = sorted(pairs)
    columns = [[pairs[pair][column] for pair in ids] for column in range(len(TEXT_COLUMNS))]
    pq.write_table(pa.table([ids, *columns], schema=SCHEMA), path, compression="zstd")
    counts = np.array([seen[pair][0] for pair in ids], np.int64)
    dates, named = [seen[pair][1] for pair in ids], [sorted(contexts.get(pair, ())) for pair in ids]
    return Occurrences(np.array(ids, np.uint64), counts, dates, named)


def read_store(path: Path, rows: Array | None = None) -> Iterator[tuple[int, Unit]]:
    """The id and unit of every row, or of the rows with these numbers."""
    table = pq.ParquetFile(path).read()
    for batch in (table if rows is None else table.take(rows)).to_batches(BATCH_ROWS):
        for pair, source, source_tags, target, target_tags in zip(*batch.to_pydict().values(), strict=True):
            yield pair, Unit(Segment(source, _tags(source_tags)), Segment(target, _tags(target_tags)))


def read_ids(path: Path) -> Array:
    """The ids of a store, a corpus or a treebank."""
    return np.array(pq.ParquetFile(path).read(columns=["id"])["id"].to_pylist(), np.uint64)


def write_occurrences(path: Path, occurrences: Occurrences) -> None:
    columns = [
        occurrences.ids,
        occurrences.counts,
        pa.array(occurrences.changed, pa.string()),
        pa.array(occurrences.contexts, pa.list_(pa.string())),
    ]
    pq.write_table(pa.table(columns, names=["id", "count", "changed", "contexts"]), path, compression="zstd")


def read_occurrences(path: Path) -> Occurrences:
    columns = pq.ParquetFile(path).read().to_pydict()
    return Occurrences(
        np.array(columns["id"], np.uint64),
        np.array(columns["count"], np.int64),
        columns["changed"],
        columns["contexts"],
    )


def _tags(column: str) -> tuple[Tag, ...]:
    return tuple(Tag(*fields) for fields in json.loads(column)) if column else ()
