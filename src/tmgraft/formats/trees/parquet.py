"""A treebank with labelled trees as Parquet: a corpus file with columns for the nodes and the links' grades."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.formats.models.corpus_parquet import corpus_table
from tmgraft.formats.trees.tree import Node, Tree, TreePair

BATCH_PAIRS = 5000
NODE = pa.struct(
    [("start", pa.int32()), ("stop", pa.int32()), *((name, pa.string()) for name in ("label", "name", "edge"))]
)


def write_tree_pairs(path: Path, rows: Iterable[tuple[int, TreePair]]) -> None:
    remaining = iter(rows)
    with path.open("wb") as file, pq.ParquetWriter(file, _table([]).schema, compression="zstd") as writer:
        while batch := list(islice(remaining, BATCH_PAIRS)):
            writer.write_table(_table(batch))


def _table(rows: Sequence[tuple[int, TreePair]]) -> pa.Table:
    pairs = [pair for _, pair in rows]
    links = Links.from_rows((pair.links.tolist() for pair in pairs), width=4)
    corpus = Corpus.from_words((pair.source.words for pair in pairs), (pair.target.words for pair in pairs), links)
    table = corpus_table(replace(corpus, ids=np.array([segment_id for segment_id, _ in rows], np.uint64)))
    graded = [pair.graded_links() for pair in pairs]
    columns = {
        "source_nodes": pa.array([pair.source.nodes for pair in pairs], pa.list_(NODE)),
        "target_nodes": pa.array([pair.target.nodes for pair in pairs], pa.list_(NODE)),
        "fuzzy": pa.array([[link.fuzzy for link in own] for own in graded], pa.list_(pa.bool_())),
        "weights": pa.array([[link.weight for link in own] for own in graded], pa.list_(pa.float32())),
    }
    for name, column in columns.items():
        table = table.append_column(name, column)
    return table


def read_tree_pairs(path: Path) -> Iterator[tuple[int, TreePair]]:
    """Each pair with its id. A treebank without node columns gets the trees that its links imply."""
    for batch in pq.ParquetFile(path).iter_batches(BATCH_PAIRS):
        yield from ((row["id"], _tree_pair(row)) for row in batch.to_pylist())


def _tree_pair(row: dict[str, Any]) -> TreePair:
    links = np.array(row["links"], np.int32).reshape(-1, 4)
    if "source_nodes" not in row:
        return TreePair.from_links(row["source"], row["target"], links)
    source, target = (
        Tree(tuple(row[side]), tuple(Node(**node) for node in row[f"{side}_nodes"])) for side in ("source", "target")
    )
    return TreePair(source, target, links, tuple(row["fuzzy"]), tuple(row["weights"]))
