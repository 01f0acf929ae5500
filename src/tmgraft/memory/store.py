"""The segment store: each distinct pair of a memory once, as Parquet, in the order of ids that come from the content.

How often and how lately a pair occurred is kept apart. A memory that is exported again with other dates or
in another order thus gives the same store.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from tmgraft.core.arrays import Array, batches
from tmgraft.formats.models.arrow import numbers, numbers_of, strings
from tmgraft.formats.segment import Unit
from tmgraft.memory.ids import Fields, fields_of, id_of, segments_of
from tmgraft.memory.preferences import Occurrences
from tmgraft.memory.units import PAIRS_PER_BLOCK

TEXT_COLUMNS = ("source", "source_tags", "target", "target_tags")
SCHEMA = pa.schema([("id", pa.uint64()), *((name, pa.large_string()) for name in TEXT_COLUMNS)])
BATCH_ROWS = 1024 * PAIRS_PER_BLOCK


def write_store(units: Iterable[Unit], path: Path) -> Occurrences:
    seen, columns, units = Occurrences(), [[strings([])] for _ in TEXT_COLUMNS], iter(units)
    while batch := list(islice(units, BATCH_ROWS)):
        pairs = list(map(fields_of, batch))
        for unit, fields in zip(batch, pairs, strict=True):
            seen.add(id_of(fields), unit.changed, unit.contexts)
        for column, texts in zip(columns, zip(*pairs, strict=True), strict=True):
            column.append(strings(texts))
    ids, firsts = np.unique(np.array(seen.ids), return_index=True)
    whole = [pa.concat_arrays(columns.pop(0)) for _ in TEXT_COLUMNS]
    with pq.ParquetWriter(path, SCHEMA, compression="zstd", use_dictionary=False) as writer:
        for rows in batches(len(ids), BATCH_ROWS):
            taken = (column.take(numbers(firsts[rows])) for column in whole)
            writer.write_table(pa.Table.from_arrays([numbers(ids[rows]), *taken], schema=SCHEMA))
    return seen


def read_batches(path: Path, rows: Array | None = None) -> Iterator[tuple[list[int], list[Fields]]]:
    """The ids and fields of every row, or of the rows with these rising numbers."""
    file, start = pq.ParquetFile(path), 0
    for group in range(file.num_row_groups):
        stop = start + file.metadata.row_group(group).num_rows
        own = None if rows is None else rows[slice(*rows.searchsorted([start, stop]))] - start
        if own is None or len(own):
            table = file.read_row_group(group, use_threads=False)
            ids, *columns = (
                column.to_pylist() for column in (table if own is None else table.take(numbers(own))).columns
            )
            yield ids, list(zip(*columns, strict=True))
        start = stop


def read_store(path: Path, rows: Array | None = None) -> Iterator[tuple[int, Unit]]:
    """The same as ids and units, one at a time."""
    for ids, pairs in read_batches(path, rows):
        yield from ((pair, Unit(*segments_of(fields))) for pair, fields in zip(ids, pairs, strict=True))


def read_ids(path: Path) -> Array:
    """The ids of a store, a corpus or a treebank."""
    return numbers_of(pq.ParquetFile(path).read(columns=["id"], use_threads=False)["id"])
