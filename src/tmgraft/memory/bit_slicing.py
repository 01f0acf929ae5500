"""Lay texts out for fuzzy search."""

from collections.abc import Sequence

import numpy as np

from tmgraft.core.arrays import Array, batches, offsets_of
from tmgraft.core.kernels.compiler import lean_kernel
from tmgraft.memory.distance import LANE_BITS, LANE_MASK, PADDING, SYMBOL_BITS
from tmgraft.memory.fuzzy import BLOCK_TEXTS, FuzzyArrays, character_type

BATCH = 1 << 22


def numbered_characters(pieces: Sequence[Array]) -> tuple[Array, Array]:
    """The alphabet of some code points, and each one's place in it."""
    alphabet = np.unique(np.concatenate([[ord(" ")], *(np.flatnonzero(np.bincount(piece)) for piece in pieces)]))
    places = np.zeros(alphabet[-1] + 1, character_type(alphabet))
    places[alphabet] = np.arange(len(alphabet))
    return alphabet.astype(np.uint32), np.concatenate([places[:0], *map(places.take, pieces)])


def fuzzy_arrays(alphabet: Array, characters: Array, lengths: Array) -> FuzzyArrays:
    """The texts lie end to end in `characters`, shortest first."""
    frequencies = np.zeros(len(alphabet), np.int64)
    for part in batches(len(characters), BATCH):
        frequencies += np.bincount(characters[part], minlength=len(alphabet))
    symbols, loads = np.zeros(len(alphabet), np.int64), np.zeros(PADDING, np.int64)
    for character in np.argsort(-frequencies, kind="stable"):
        symbols[character] = loads.argmin()
        loads[symbols[character]] += frequencies[character]
    firsts = [0]
    while firsts[-1] < len(lengths):
        # A block is padded to its longest text, so a much longer one starts the next.
        similar = int(lengths.searchsorted(2 * lengths[firsts[-1]] + LANE_BITS))
        firsts.append(min(firsts[-1] + BLOCK_TEXTS, similar))
    first_text = np.array(firsts, np.int64)
    first_plane = offsets_of(SYMBOL_BITS * np.diff(first_text) * -(-lengths[first_text[1:] - 1] // LANE_BITS))
    planes = np.full(first_plane[-1], LANE_MASK, np.uint32)
    index = FuzzyArrays(alphabet, symbols, characters, offsets_of(lengths), first_text, first_plane, planes)
    _fill_planes(index)
    return index


@lean_kernel
def _fill_planes(index: FuzzyArrays) -> None:
    for block in range(len(index.first_text) - 1):
        lanes = index.first_text[block + 1] - index.first_text[block]
        for lane in range(lanes):
            text = index.first_text[block] + lane
            for place in range(index.offsets[text + 1] - index.offsets[text]):
                zeros = index.symbols[index.characters[index.offsets[text] + place]] ^ PADDING
                first = index.first_plane[block] + place // LANE_BITS * SYMBOL_BITS * lanes + lane
                for plane in range(SYMBOL_BITS):
                    index.planes[first + plane * lanes] ^= (zeros >> plane & 1) << (place % LANE_BITS)
