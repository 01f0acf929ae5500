"""Find the texts nearest to a query by normalised character Levenshtein distance."""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel
from tmgraft.memory.distance import LANE_BITS, common_lengths, levenshtein

BLOCK_TEXTS = 256
# For the bound, characters are folded into this many symbols of about equal frequency.
SYMBOLS = 32


class FuzzyArrays(NamedTuple):
    """Distinct texts, shortest first, as indices into `alphabet` (sorted code points).

    Block `n` holds texts `first_text[n]:first_text[n + 1]`, and its bit masks start at `first_mask[n]`.
    """

    alphabet: Array
    symbols: Array
    characters: Array
    offsets: Array
    first_text: Array
    first_mask: Array
    masks: Array


@kernel
def nearest(index: FuzzyArrays, query: Array, hidden: Array, count: int, floor: float) -> tuple[Array, Array]:
    """Up to `count` texts, or -1, and their scores from 0 to 1, best first. `query` has -1 for a foreign character.

    The first is the best there is whenever that reaches `floor`. The others are the best met on the way to it.
    """
    size, offsets, blocks = len(query), index.offsets, len(index.first_text) - 1
    pattern = np.zeros((len(index.alphabet), (size + 63) // 64), np.uint64)
    symbols, known = np.empty(size, np.int64), 0
    for place in range(size):
        if query[place] >= 0:
            pattern[query[place], place >> 6] |= np.uint64(1) << np.uint64(place & 63)
            symbols[known] = index.symbols[query[place]]
            known += 1
    plus, minus = np.empty(pattern.shape[1], np.uint64), np.empty(pattern.shape[1], np.uint64)
    common = np.empty(BLOCK_TEXTS, np.uint32)
    texts, scores = np.full(count, -1, np.int64), np.full(count, -1.0)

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
        first = index.first_text[block]
        lanes = index.first_text[block + 1] - first
        words = (offsets[first + lanes] - offsets[first + lanes - 1] + LANE_BITS - 1) // LANE_BITS
        state = np.empty(words * lanes, np.uint32)
        common_lengths(index.masks[index.first_mask[block] :], words, lanes, symbols[:known], state, common)
        likeliest = -1
        for lane in range(lanes):
            if not hidden[first + lane] and (likeliest < 0 or common[lane] > common[likeliest]):
                likeliest = lane
        for lane in range(lanes):
            text = first + lane
            longest = max(size, offsets[text + 1] - offsets[text])
            worthwhile = common[lane] >= floor * longest or lane == likeliest
            if not worthwhile or common[lane] <= scores[count - 1] * longest or hidden[text]:
                continue
            characters = index.characters[offsets[text] : offsets[text + 1]]
            score, place = (longest - levenshtein(pattern, size, characters, plus, minus)) / longest, count
            while place > 0 and score > scores[place - 1]:
                place -= 1
                if place + 1 < count:
                    texts[place + 1], scores[place + 1] = texts[place], scores[place]
                texts[place], scores[place] = text, score
    return texts, scores


def code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


def encode(index: FuzzyArrays, text: str) -> Array:
    points = code_points(text)
    places = np.minimum(index.alphabet.searchsorted(points), len(index.alphabet) - 1)
    return np.where(index.alphabet[places] == points, places, -1)
