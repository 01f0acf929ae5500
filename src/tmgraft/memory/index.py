"""Build the engine's memory: every segment, with the arrays that fuzzy search needs."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tmgraft.core.arrays import batches, offsets_of
from tmgraft.formats.compact import narrowed, save_compact
from tmgraft.formats.models.arrow import numbers_of, strings
from tmgraft.formats.segment import Segment, Unit
from tmgraft.memory.bit_slicing import fuzzy_arrays, numbered_characters
from tmgraft.memory.fuzzy import code_points
from tmgraft.memory.ids import Fields, fields_of, tags_of
from tmgraft.memory.store import BATCH_ROWS
from tmgraft.memory.units import UnitWriter
from tmgraft.text.prepare import plain_text


def build_index(
    rows: Iterable[tuple[int, Unit]], folder: Path, matching_text: Callable[[Segment], str] = plain_text
) -> None:
    """For pairs that are in memory already, in any order."""
    stored = sorted((segment_id, fields_of(unit)) for segment_id, unit in rows)
    index_batches([([pair for pair, _ in stored], [fields for _, fields in stored])], folder, matching_text)


def index_batches(
    pairs: Iterable[tuple[list[int], Sequence[Fields]]], folder: Path, matching_text: Callable[[Segment], str]
) -> None:
    """The batches are a store's, in the order of their ids. `text_rows` lists the rows of each distinct source text."""
    units, ids, sources = UnitWriter(), [np.zeros(0, np.uint64)], []
    for own_ids, fields in pairs:
        units.add(fields)
        ids.append(np.array(own_ids, np.uint64))
        sources.append(strings([matching_text(Segment(one[0], tags_of(one[1]))) for one in fields]))
    units.save(folder)
    encoded = pa.concat_arrays([strings([]), *sources]).dictionary_encode()
    texts, lengths = encoded.dictionary, pc.utf8_length(encoded.dictionary)
    order = pc.sort_indices(
        pa.Table.from_arrays([lengths, texts], ["n", "text"]), [("n", "ascending"), ("text", "ascending")]
    )
    row_texts = np.argsort(numbers_of(order))[numbers_of(encoded.indices)]
    pieces = [
        narrowed(code_points("".join(texts.take(order[rows]).to_pylist()))) for rows in batches(len(texts), BATCH_ROWS)
    ]
    index = fuzzy_arrays(*numbered_characters(pieces), numbers_of(lengths.take(order)))
    rows = {
        "ids": np.concatenate(ids),
        "text_rows": np.argsort(row_texts, kind="stable"),
        "first_row": offsets_of(np.bincount(row_texts, minlength=len(texts))),
    }
    save_compact(folder, rows | index._asdict(), rising=("first_row", "offsets"))
