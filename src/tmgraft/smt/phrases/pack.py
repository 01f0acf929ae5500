"""From scored phrase pairs to the arrays of a `PhraseTable`, in which what many pairs share is stored once."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, offsets_of, ranked, take_rows
from tmgraft.core.kernels.compiler import int64, lean_kernel
from tmgraft.core.kernels.hash_table import mix
from tmgraft.formats.arrays import load_arrays, load_vocabularies
from tmgraft.smt.phrases.table import CODE_STEP, LARGEST_COUNT, MISSING, PhraseArrays, PhraseTable, entry_type

# A translation points into a text and its links. The links' positions count from their sentence's start, and the two
# origins say where the phrases start. Engines of formats 1 and 2 hold these as they are.
LOOSE_ENTRY = np.dtype(
    [
        ("scores", np.float32, 4),
        ("count", np.float32),
        ("reordering", np.int32),
        ("first_word", np.int32),
        ("first_link", np.int32),
        ("word_count", np.uint16),
        ("link_count", np.uint16),
        ("source_origin", np.uint16),
        ("target_origin", np.uint16),
    ]
)


class LooseTable(NamedTuple):
    """As `PhraseArrays`, with a LOOSE_ENTRY for each translation."""

    node_word: Array
    first_child: Array
    first_entry: Array
    entries: Array
    reordering: Array


class _Part(NamedTuple):
    """Its entries are packed, but number shapes and rows of reordering in its own way. `examples` has each shape."""

    table: LooseTable
    digests: Array
    examples: Array


def load_table(folder: Path) -> PhraseTable:
    """A table of any format. A loose one is packed in memory, with its scores as they are."""
    if (folder / "word_counts.npy").exists():
        return PhraseTable.load(folder)
    loose, text = LooseTable(**load_arrays(folder, LooseTable._fields)), load_arrays(folder, ["words", "links"])
    return PhraseTable(*load_vocabularies(folder), pack([loose], text["words"], text["links"]))


def pack(tables: Iterable[LooseTable], words: Array, links: Array, quantise: bool = False) -> PhraseArrays:
    """Each table's source phrases must start with later words than the one's before. How they are cut does not show."""
    parts = [_packed(table, links, quantise) for table in tables]
    digests, firsts = np.unique(np.concatenate([part.digests for part in parts]), return_index=True)
    examples = np.concatenate([part.examples for part in parts])[firsts]
    # Logarithms of probabilities are below 0, so the row of zeros comes first.
    negated, rows = np.unique(0 - np.vstack([part.table.reordering for part in parts]), return_inverse=True, axis=0)
    first_rows = offsets_of([len(part.table.reordering) for part in parts])
    for part, first in zip(parts, first_rows, strict=False):
        own = part.table.entries
        own["shape"], own["reordering"] = (
            digests.searchsorted(part.digests)[own["shape"]],
            rows[first:][own["reordering"]],
        )
    trie, entries = _joined([part.table for part in parts], entry_type(quantise, len(negated)))
    return PhraseArrays(*trie, entries, 0 - negated, words, *_shapes(examples, links))


def _packed(table: LooseTable, links: Array, quantise: bool) -> _Part:
    loose, digests = table.entries, np.empty(len(table.entries), np.int64)
    _digest_shapes(loose, links, digests)
    digests, shapes = ranked(digests)
    examples = np.empty(len(digests), np.int64)
    examples[shapes] = np.arange(len(shapes))
    entries, codes = np.empty(len(loose), entry_type(quantise, 1 << 31)), np.sqrt(np.maximum(-loose["scores"], 0))
    codes /= CODE_STEP
    entries["codes"] = np.minimum(np.rint(codes, out=codes), 255, out=codes) if quantise else codes
    entries["first_word"], entries["shape"], entries["reordering"] = loose["first_word"], shapes, loose["reordering"]
    entries["count"] = np.minimum(loose["count"], LARGEST_COUNT)
    return _Part(table._replace(entries=entries), digests, loose[examples])


@lean_kernel
def _digest_shapes(entries: Array, links: Array, digests: Array) -> None:
    for index in range(len(entries)):
        entry = entries[index]
        digest = mix(int64(0), int64(entry.word_count))
        for link in range(entry.first_link, entry.first_link + entry.link_count):
            digest = mix(digest, int64(links[link, 0]) - entry.source_origin)
            digest = mix(digest, int64(links[link, 1]) - entry.target_origin)
        digests[index] = digest


def _shapes(examples: Array, links: Array) -> tuple[Array, Array, Array]:
    bounds = np.column_stack([examples["first_link"], examples["first_link"] + examples["link_count"]]).ravel()
    own, first = take_rows(links, bounds, np.arange(0, len(bounds), 2))
    own -= (
        np.column_stack([examples["source_origin"], examples["target_origin"]])
        .repeat(np.diff(first), 0)
        .astype(own.dtype)
    )
    return examples["word_count"].astype(np.int32), first.astype(np.int32), own


def _joined(tables: Sequence[LooseTable], dtype: np.dtype[np.void]) -> tuple[tuple[Array, Array, Array], Array]:
    """A trie is laid out breadth first, so the tables take turns at each depth."""
    runs = sorted((depth, n, *run) for n, table in enumerate(tables) for depth, run in enumerate(_depths(table)))
    size = 1 + sum(len(table.node_word) - 1 for table in tables)
    node_word, first_child, first_entry = np.full(size, MISSING, np.int32), *np.zeros((2, size + 1), np.int32)
    first_child[0], first_child[1] = 1, sum(table.first_child[1] for table in tables) - len(tables) + 1
    entries, node = np.empty(sum(len(table.entries) for table in tables), dtype), 1
    for _, number, start, stop in runs:
        table, end = tables[number], node + stop - start
        node_word[node:end] = table.node_word[start:stop]
        for joined, own in ((first_child, table.first_child), (first_entry, table.first_entry)):
            joined[node + 1 : end + 1] = own[start + 1 : stop + 1] + (joined[node] - own[start])
        entries[first_entry[node] : first_entry[end]] = table.entries[
            table.first_entry[start] : table.first_entry[stop]
        ]
        node = end
    return (node_word, first_child, first_entry), entries


def _depths(table: LooseTable) -> Iterator[tuple[int, int]]:
    """The nodes of each depth below the root."""
    start = 1
    while start < len(table.node_word):
        yield start, (stop := int(table.first_child[start]))
        start = stop
