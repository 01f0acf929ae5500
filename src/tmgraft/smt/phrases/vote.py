"""Choose the inner alignment of a phrase pair that occurs with several: the most frequent one."""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel
from tmgraft.smt.phrases.extract import AlignedArrays


def representatives(aligned: AlignedArrays, occurrences: Array, offsets: Array) -> tuple[Array, Array]:
    """An occurrence for each run `offsets[n]:offsets[n + 1]` of equal pairs, for each of the two lexical weights.

    The two differ only in ties, which go as in Moses: to the alignment that sorts last when it is written as a list
    of linked positions for each word of the side that the weight predicts.
    """
    return _vote(aligned, occurrences, offsets, 0), _vote(aligned, occurrences, offsets, 1)


@kernel
def _spell(aligned: AlignedArrays, pair: np.void, side: int, spelling: Array) -> int:
    """Write each word of one side as its linked positions, from 1, then a 0. Returns a hash of the result."""
    origins = (
        pair["source_start"] - aligned.source_offsets[pair["sentence"]],
        pair["target_start"] - aligned.target_offsets[pair["sentence"]],
    )
    size, digest = 0, 0
    for position in range(pair["target_length"] if side else pair["source_length"]):
        for link in range(pair["first_link"], pair["first_link"] + pair["link_count"]):
            if aligned.links[link, side] - origins[side] == position:
                spelling[size] = aligned.links[link, 1 - side] - origins[1 - side] + 1
                digest = digest * 1_000_003 + spelling[size]
                size += 1
        spelling[size] = 0
        digest *= 1_000_003
        size += 1
    spelling[size] = -1
    return digest


@kernel
def _vote(aligned: AlignedArrays, occurrences: Array, offsets: Array, side: int) -> Array:
    chosen = offsets[:-1].copy()
    spelling, best_spelling = np.zeros(1 << 17, np.int64), np.zeros(1 << 17, np.int64)
    digests, counts = np.zeros(len(occurrences), np.int64), np.zeros(len(occurrences), np.int32)
    for pair in range(len(chosen)):
        start, stop = offsets[pair], offsets[pair + 1]
        if stop - start == 1:
            continue
        distinct, best_count = 0, 0
        for row in range(start, stop):
            digest = _spell(aligned, occurrences[row], side, spelling)
            seen = 0
            while seen < distinct and digests[seen] != digest:
                seen += 1
            if seen == distinct:
                digests[seen], counts[seen] = digest, 0
                distinct += 1
            counts[seen] += 1
            place = 0
            while spelling[place] == best_spelling[place] and spelling[place] >= 0:
                place += 1
            if counts[seen] > best_count or (counts[seen] == best_count and spelling[place] > best_spelling[place]):
                chosen[pair], best_count = row, counts[seen]
                spelling, best_spelling = best_spelling, spelling
    return chosen
