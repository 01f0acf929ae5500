"""Build the engine's memory: every segment, with the arrays that fuzzy search needs."""

import json
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.core.kernels.compiler import lean_kernel
from tmgraft.formats.arrays import save_arrays
from tmgraft.formats.segment import Segment, Unit
from tmgraft.memory.distance import LANE_BITS
from tmgraft.memory.fuzzy import BLOCK_TEXTS, SYMBOLS, FuzzyArrays, code_points
from tmgraft.memory.search import context_key
from tmgraft.text.prepare import plain_text


def build_index(
    rows: Iterable[tuple[int, Unit]], folder: Path, matching_text: Callable[[Segment], str] = plain_text
) -> None:
    """Rows are stored in the order of their ids, each as JSON; `text_rows` lists those of each distinct source text."""
    stored = sorted((segment_id, matching_text(unit.source), _encode(unit)) for segment_id, unit in rows)
    texts = sorted({text for _, text, _ in stored}, key=lambda text: (len(text), text))
    numbers = {text: number for number, text in enumerate(texts)}
    row_texts = np.array([numbers[text] for _, text, _ in stored], np.int32)
    arrays: dict[str, Array] = {
        "ids": np.array([segment_id for segment_id, _, _ in stored], np.uint64),
        "units": np.frombuffer(b"".join(unit for _, _, unit in stored), np.uint8),
        "first_byte": offsets_of([len(unit) for _, _, unit in stored]),
        "text_rows": np.argsort(row_texts, kind="stable"),
        "first_row": offsets_of(np.bincount(row_texts, minlength=len(texts))),
    }
    save_arrays(folder, arrays | fuzzy_arrays(texts)._asdict())


def write_preferences(
    folder: Path,
    ids: Array,
    counts: Sequence[int] | Array,
    changed: Sequence[str],
    contexts: Sequence[Sequence[str]] = (),
) -> None:
    """Add how often, how lately and in which contexts each pair was seen, to settle ties. Nothing is trained on it."""
    dates = [int("".join(filter(str.isdecimal, date)).ljust(14, "0")[:14]) for date in changed]
    table = np.column_stack([np.asarray(counts, np.int64), np.array(dates, np.int64)])
    keys = sorted(
        context_key(pair, name) for pair, names in zip(ids.tolist(), contexts, strict=False) for name in names
    )
    save_arrays(folder, {"preferences": table[np.argsort(ids)], "contexts": np.array(keys, np.uint64)})


def _encode(unit: Unit) -> bytes:
    return json.dumps(unit[:2], ensure_ascii=False, separators=(",", ":")).encode()


def fuzzy_arrays(texts: Sequence[str]) -> FuzzyArrays:
    """`texts` must come shortest first."""
    points = code_points("".join(texts))
    frequencies = np.bincount(points, minlength=ord(" ") + 1)
    frequencies[ord(" ")] += 1
    alphabet = np.flatnonzero(frequencies).astype(np.uint32)
    characters = (np.cumsum(frequencies > 0, dtype=np.int32) - 1)[points]
    symbols, loads = np.zeros(len(alphabet), np.int64), np.zeros(SYMBOLS, np.int64)
    for character in np.argsort(-frequencies[alphabet], kind="stable"):
        symbols[character] = loads.argmin()
        loads[symbols[character]] += frequencies[alphabet[character]]

    lengths, firsts = np.array([len(text) for text in texts], np.int64), [0]
    while firsts[-1] < len(texts):
        # A block is padded to its longest text, so a much longer one starts the next.
        similar = int(lengths.searchsorted(2 * lengths[firsts[-1]] + LANE_BITS))
        firsts.append(min(firsts[-1] + BLOCK_TEXTS, similar))
    first_text = np.array(firsts, np.int64)
    first_mask = offsets_of(SYMBOLS * np.diff(first_text) * -(-lengths[first_text[1:] - 1] // LANE_BITS))
    masks = np.zeros(first_mask[-1], np.uint32)
    index = FuzzyArrays(alphabet, symbols, characters, offsets_of(lengths), first_text, first_mask, masks)
    _fill_masks(index)
    return index


@lean_kernel
def _fill_masks(index: FuzzyArrays) -> None:
    for block in range(len(index.first_text) - 1):
        lanes = index.first_text[block + 1] - index.first_text[block]
        words = (index.first_mask[block + 1] - index.first_mask[block]) // (SYMBOLS * lanes)
        for lane in range(lanes):
            text = index.first_text[block] + lane
            for place in range(index.offsets[text + 1] - index.offsets[text]):
                symbol = index.symbols[index.characters[index.offsets[text] + place]]
                word = index.first_mask[block] + (symbol * words + place // LANE_BITS) * lanes + lane
                index.masks[word] |= 1 << (place % LANE_BITS)
