"""The text of an engine's pairs, compressed a few at a time so that any one is quick to read."""

import json
import zlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from tmgraft.core.arrays import batches, offsets_of
from tmgraft.formats.compact import load_compact, save_compact
from tmgraft.formats.segment import Segment
from tmgraft.memory.ids import Fields, as_json, segments_of

PAIRS_PER_BLOCK = 8
# Deflate without a header. Its small window is quick to set up, and holds a usual block.
LEVEL, RAW = 3, -12


class UnitWriter:
    def __init__(self) -> None:
        self._bytes, self._sizes = bytearray(), list[int]()

    def add(self, pairs: Sequence[Fields]) -> None:
        """All but the last call must give a whole number of blocks."""
        for rows in batches(len(pairs), PAIRS_PER_BLOCK):
            block = zlib.compress("\n".join(map(as_json, pairs[rows])).encode(), LEVEL, RAW)
            self._bytes += block
            self._sizes.append(len(block))

    def save(self, folder: Path) -> None:
        arrays = {"blocks": np.frombuffer(self._bytes, np.uint8), "first_block": offsets_of(self._sizes)}
        save_compact(folder, arrays, rising=["first_block"])


class Units:
    def __init__(self, folder: Path) -> None:
        self._blocks, self._first = (
            one.data for one in load_compact(folder, {"blocks": None, "first_block": None}).values()
        )

    def __getitem__(self, row: int) -> Sequence[Segment]:
        block, place = divmod(row, PAIRS_PER_BLOCK)
        text = zlib.decompress(self._blocks[self._first[block] : self._first[block + 1]], RAW).split(b"\n")[place]
        return segments_of(json.loads(text.decode()))
