"""Bit-parallel string comparison: exact Levenshtein distance for one text, and a bound on it for many at once."""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, lean_kernel

Bits = np.uint64
# A word holds this many characters, which leaves its top bit for the carry.
LANE_BITS = 31
LANE_MASK = (1 << LANE_BITS) - 1
# A symbol has five bits, each in a plane of its own. The highest pads the texts, and NOTHING pads the query.
SYMBOL_BITS, PADDING, NOTHING = 5, 31, 32
# So many symbols of the query are taken in one pass over the lanes, which keeps their state in registers.
STRIDE = 4
# Rows of the scratch space. The low two bits of a symbol choose a row from 0 and the high three one from HIGH.
HIGH, STATE, CARRIES = 4, 13, 14


@lean_kernel
def levenshtein(masks: Array, size: int, text: Array, plus: Array, minus: Array) -> int:
    """The distance between `text` and a pattern of `size` > 0 characters (Myers 1999, in blocks of 64).

    `masks[c]` has a bit for each place of character `c` in the pattern. `plus` and `minus` are scratch.
    """
    words, one = masks.shape[1], np.uint64(1)
    distance, rising, falling = size, ~np.uint64(0), np.uint64(0)
    if words == 1:  # the usual case, in registers
        for character in text:
            rising, falling, gain, loss = _column(masks[character, 0], rising, falling, one, np.uint64(0), size - 1)
            distance += int64(gain) - int64(loss)
        return distance
    for word in range(words):
        plus[word], minus[word] = rising, falling
    for character in text:
        gain, loss = one, np.uint64(0)
        for word in range(words):
            top = 63 if word < words - 1 else (size - 1) & 63
            plus[word], minus[word], gain, loss = _column(
                masks[character, word], plus[word], minus[word], gain, loss, top
            )
        distance += int64(gain) - int64(loss)
    return distance


@lean_kernel
def _column(equal: Bits, plus: Bits, minus: Bits, gain: Bits, loss: Bits, top: int) -> tuple[Bits, Bits, Bits, Bits]:
    """One block's next column, from what the row above it gains or loses; and what its row `top` does."""
    one, equal = np.uint64(1), equal | loss
    diagonal = (((equal & plus) + plus) ^ plus) | equal | minus
    up, down = minus | ~(diagonal | plus), diagonal & plus
    shifted_up, shifted_down = (up << one) | gain, (down << one) | loss
    last = np.uint64(top)
    return shifted_down | ~(diagonal | shifted_up), shifted_up & diagonal, (up >> last) & one, (down >> last) & one


@lean_kernel
def common_lengths(
    planes: Array, most: int, query: Array, band: tuple[int, int], needed: int, work: Array, result: Array
) -> None:
    """The longest common subsequence of a query with each text of a block (Hyyrö 2004), one text to a vector lane.

    No two strings are closer than the longer one's length less this. `planes` is laid out as [word][plane][lane].
    Matches may be passed over unless the place in the text, less that in the query, is within the `band`. The
    texts have at `most` so many characters, and are given up, with what they have so far, once none can reach `needed`.
    """
    lanes, reached, state = len(result), 0, work[STATE]
    for lane in range(lanes):
        result[lane] = 0
    for word in range((most + LANE_BITS - 1) // LANE_BITS):
        _spell_out(planes[word * SYMBOL_BITS * lanes :], lanes, work)
        stop = min(len(query), max((word + 1) * LANE_BITS - band[0], 0) + STRIDE) // STRIDE
        for step in range(max(word * LANE_BITS - band[1], 0) // STRIDE, stop):
            carries, (a, b, c, d) = work[CARRIES + step], query[step * STRIDE : step * STRIDE + STRIDE]
            rows = work[a & 3], work[b & 3], work[c & 3], work[d & 3]
            others = work[HIGH + (a >> 2)], work[HIGH + (b >> 2)], work[HIGH + (c >> 2)], work[HIGH + (d >> 2)]
            kept = np.uint32(15 * (step < reached))
            for lane in range(lanes):
                bits, queue = state[lane], np.uint32(np.uint32(carries[lane] & kept) << np.uint32(32 - STRIDE))
                bits, queue = _step(bits, np.uint32(rows[0][lane] & others[0][lane]), queue)
                bits, queue = _step(bits, np.uint32(rows[1][lane] & others[1][lane]), queue)
                bits, queue = _step(bits, np.uint32(rows[2][lane] & others[2][lane]), queue)
                state[lane], carries[lane] = _step(bits, np.uint32(rows[3][lane] & others[3][lane]), queue)
        reached, best = stop, np.uint32(0)
        for lane in range(lanes):
            ones = np.uint32(state[lane] - ((state[lane] >> np.uint32(1)) & np.uint32(0x55555555)))
            ones = np.uint32((ones & np.uint32(0x33333333)) + ((ones >> np.uint32(2)) & np.uint32(0x33333333)))
            ones = np.uint32((ones + (ones >> np.uint32(4))) & np.uint32(0x0F0F0F0F))
            result[lane] += np.uint32(LANE_BITS) - np.uint32(np.uint32(ones * np.uint32(0x01010101)) >> np.uint32(24))
            best = max(best, result[lane])
        if best + most - (word + 1) * LANE_BITS < needed:
            return


@lean_kernel
def _spell_out(planes: Array, lanes: int, work: Array) -> None:
    """Each row gets the places whose symbol has that row's bits, so that two rows give those of any one symbol."""
    first, second, third, fourth, fifth = (
        planes,
        planes[lanes:],
        planes[2 * lanes :],
        planes[3 * lanes :],
        planes[4 * lanes :],
    )
    for row in range(HIGH):
        own, one, two = work[row], np.uint32((row & 1) - 1), np.uint32((row >> 1) - 1)
        for lane in range(lanes):
            own[lane] = (first[lane] ^ one) & (second[lane] ^ two)
    for row in range(NOTHING >> 2):
        own, one, two, three = (
            work[HIGH + row],
            np.uint32((row & 1) - 1),
            np.uint32((row >> 1 & 1) - 1),
            np.uint32((row >> 2) - 1),
        )
        for lane in range(lanes):
            own[lane] = (third[lane] ^ one) & (fourth[lane] ^ two) & (fifth[lane] ^ three)
    for lane in range(lanes):
        work[STATE, lane] = LANE_MASK


@lean_kernel
def _step(bits: np.uint32, places: np.uint32, queue: np.uint32) -> tuple[np.uint32, np.uint32]:
    """The carry from the word below leaves the `queue` at the top, and that for the word above joins at the bottom."""
    # Numba widens each result to 64 bits, which would halve the lanes of a vector unless it is cut back at once.
    matched, top = np.uint32(bits & places), np.uint32(LANE_BITS)
    total = np.uint32(np.uint32(bits + matched) + np.uint32(queue >> top))
    queue = np.uint32(np.uint32(queue << np.uint32(1)) | np.uint32(total >> top))
    return np.uint32(np.uint32(total | np.uint32(bits ^ matched)) & np.uint32(LANE_MASK)), queue
