"""Find the texts nearest to a query by normalised character Levenshtein distance."""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.memory.distance import CARRIES, NOTHING, STRIDE, common_lengths, levenshtein

BLOCK_TEXTS = 256
CACHE_LINE = 64
NO_HINTS = np.zeros(0, np.int32)


class FuzzyArrays(NamedTuple):
    """Distinct texts, shortest first, as indices into `alphabet` (sorted code points).

    Block `n` holds texts `first_text[n]:first_text[n + 1]`, and its bit planes start at `first_plane[n]`. For those,
    characters are folded into `symbols` of about equal frequency.
    """

    alphabet: Array
    symbols: Array
    characters: Array
    offsets: Array
    first_text: Array
    first_plane: Array
    planes: Array


@kernel
def nearest(
    index: FuzzyArrays, query: Array, hidden: Array, count: int, floor: float, hints: Array
) -> tuple[Array, Array]:
    """Up to `count` texts, or -1, and their scores from 0 to 1, best first. `query` has -1 for a foreign character.

    The first is the best there is whenever that reaches `floor`. The others are the best met on the way to it, which
    starts with the texts in `hints`.
    """
    size, offsets, blocks = len(query), index.offsets, len(index.first_text) - 1
    pattern = np.zeros((len(index.alphabet), (size + 63) // 64), np.uint64)
    symbols = np.full((size + STRIDE - 1) // STRIDE * STRIDE, NOTHING, np.int64)
    for place in range(size):
        if query[place] >= 0:
            pattern[query[place], place >> 6] |= np.uint64(1) << np.uint64(place & 63)
            symbols[place] = index.symbols[query[place]]
    plus, minus = np.empty(pattern.shape[1], np.uint64), np.empty(pattern.shape[1], np.uint64)
    common, work = np.empty(BLOCK_TEXTS, np.uint32), _aligned_rows(CARRIES + len(symbols) // STRIDE)
    texts, scores = np.full(count, -1, np.int64), np.full(count, -1.0)

    for text in hints:
        _rank(index, int64(text), pattern, size, plus, minus, texts, scores)
    above = 0
    while above < blocks and offsets[index.first_text[above + 1]] - offsets[index.first_text[above + 1] - 1] < size:
        above += 1
    below = above - 1
    while (below >= 0 or above < blocks) and scores[0] < 1:
        # Length alone bounds a score, so take the blocks in the order of that bound.
        shorter = longer = -1.0
        if below >= 0:
            shorter = (offsets[index.first_text[below + 1]] - offsets[index.first_text[below + 1] - 1]) / size
        if above < blocks:
            longer = min(1.0, size / max(offsets[index.first_text[above] + 1] - offsets[index.first_text[above]], 1))
        if max(shorter, longer) <= scores[0] or (max(shorter, longer) < floor and texts[0] >= 0):
            break
        block = above if longer >= shorter else below
        above, below = above + (longer >= shorter), below - (longer < shorter)
        first, stop, least = index.first_text[block], index.first_text[block + 1], max(floor, scores[count - 1])
        own = common[: stop - first]
        fewest, most = offsets[first + 1] - offsets[first], offsets[stop] - offsets[stop - 1]
        # A text that scores `least` has at most so many edits, which keeps its matches near the diagonal.
        edits = int64((1 - least) * max(size, most)) + 1
        band = (fewest - size - edits) // 2, (most - size + edits + 1) // 2
        needed = int64(least * max(size, fewest))
        common_lengths(index.planes[index.first_plane[block] :], most, symbols, band, needed, work, own)
        best, is_short_of_texts = _longest_visible(own, hidden[first:stop]), scores[count - 1] < floor
        for lane in range(len(own) if best >= needed or is_short_of_texts else 0):
            if own[lane] < min(needed, best) or hidden[first + lane]:
                continue
            text, is_likeliest = first + lane, is_short_of_texts and own[lane] == best
            is_short_of_texts &= not is_likeliest
            longest = max(size, offsets[text + 1] - offsets[text])
            if not (own[lane] >= floor * longest or is_likeliest) or own[lane] <= scores[count - 1] * longest:
                continue
            _rank(index, text, pattern, size, plus, minus, texts, scores)
    return texts, scores


@lean_kernel
def _rank(
    index: FuzzyArrays, text: int, pattern: Array, size: int, plus: Array, minus: Array, texts: Array, scores: Array
) -> None:
    """Put a text in its place among the best, unless it is there already."""
    for other in texts:
        if other == text:
            return
    characters = index.characters[index.offsets[text] : index.offsets[text + 1]]
    longest, place = max(size, len(characters)), len(texts)
    score = (longest - levenshtein(pattern, size, characters, plus, minus)) / longest
    while place > 0 and score > scores[place - 1]:
        place -= 1
        if place + 1 < len(texts):
            texts[place + 1], scores[place + 1] = texts[place], scores[place]
        texts[place], scores[place] = text, score


@kernel
def _aligned_rows(count: int) -> Array:
    """Zeros that start at a cache line, so that no vector straddles two."""
    cells = np.zeros((count + 1) * BLOCK_TEXTS, np.uint32)
    start = int64(-int64(cells.ctypes.data) % CACHE_LINE // cells.itemsize)
    return cells[start : start + count * BLOCK_TEXTS].reshape(count, BLOCK_TEXTS)


@lean_kernel
def _longest_visible(lengths: Array, hidden: Array) -> int:
    longest = np.uint32(0)
    for lane in range(len(lengths)):
        longest = max(longest, np.uint32(lengths[lane] * (not hidden[lane])))
    return int64(longest)


def character_type(alphabet: Array) -> type[np.unsignedinteger]:
    return np.uint16 if len(alphabet) <= 1 << 16 else np.uint32


def code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


def encode(index: FuzzyArrays, text: str) -> Array:
    points = code_points(text)
    places = np.minimum(index.alphabet.searchsorted(points), len(index.alphabet) - 1)
    return np.where(index.alphabet[places] == points, places, -1)
