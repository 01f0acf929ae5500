"""Bit-parallel string comparison: exact Levenshtein distance for one text, and a bound on it for many at once."""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, lean_kernel

# A word holds this many characters, which leaves its top bit for the carry.
LANE_BITS = 31
LANE_MASK = (1 << LANE_BITS) - 1


@lean_kernel
def levenshtein(masks: Array, size: int, text: Array, plus: Array, minus: Array) -> int:
    """The distance between `text` and a pattern of `size` > 0 characters (Myers 1999, in blocks of 64).

    `masks[c]` has a bit for each place of character `c` in the pattern. `plus` and `minus` are scratch.
    """
    words, one = masks.shape[1], np.uint64(1)
    for word in range(words):
        plus[word], minus[word] = ~np.uint64(0), 0
    distance = size
    for character in text:
        gain, loss = one, np.uint64(0)
        for word in range(words):
            equal = masks[character, word] | loss
            diagonal = (((equal & plus[word]) + plus[word]) ^ plus[word]) | equal | minus[word]
            up, down = minus[word] | ~(diagonal | plus[word]), diagonal & plus[word]
            top = np.uint64(63 if word < words - 1 else (size - 1) & 63)
            shifted_up, shifted_down = (up << one) | gain, (down << one) | loss
            plus[word], minus[word] = shifted_down | ~(diagonal | shifted_up), shifted_up & diagonal
            gain, loss = (up >> top) & one, (down >> top) & one
        distance += int64(gain) - int64(loss)
    return distance


@lean_kernel
def common_lengths(masks: Array, words: int, lanes: int, query: Array, state: Array, result: Array) -> None:
    """The longest common subsequence of a query with each text of a block (Hyyrö 2004), one text to a vector lane.

    `masks` is laid out as [symbol][word][lane]. No two strings are closer than the longer one's length less this.
    """
    for place in range(words * lanes):
        state[place] = LANE_MASK
    for symbol in query:
        for lane in range(lanes):
            result[lane] = 0
        for word in range(words):
            row, bits = masks[(symbol * words + word) * lanes :], state[word * lanes :]
            for lane in range(lanes):
                matched = np.uint32(bits[lane] & row[lane])
                total = np.uint32(bits[lane] + matched + result[lane])
                result[lane] = total >> np.uint32(LANE_BITS)
                bits[lane] = (total | (bits[lane] ^ matched)) & np.uint32(LANE_MASK)
    for lane in range(lanes):
        result[lane] = words * LANE_BITS
    for word in range(words):
        bits = state[word * lanes :]
        for lane in range(lanes):
            ones = np.uint32(bits[lane] - ((bits[lane] >> np.uint32(1)) & np.uint32(0x55555555)))
            ones = np.uint32((ones & np.uint32(0x33333333)) + ((ones >> np.uint32(2)) & np.uint32(0x33333333)))
            ones = np.uint32((ones + (ones >> np.uint32(4))) & np.uint32(0x0F0F0F0F))
            result[lane] -= np.uint32(ones * np.uint32(0x01010101)) >> np.uint32(24)
