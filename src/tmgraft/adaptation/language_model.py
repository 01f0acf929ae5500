"""Make up for a language model that has not seen the new pairs.

An n-gram that is counted once more gains about (1 − discount) / (the count of its context + 1) in probability. The
model itself tells about how often it saw that context. A *lift* is that gain as a difference of logarithms.
"""

import numpy as np

from tmgraft.adaptation.packed_pairs import ABSENT, PackedPairs
from tmgraft.adaptation.phrases import DISCOUNT, Scoring
from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.smt.language_model.model import EMPTY_STATE, END, START, advance

ORDER = 4
# A word of a fragment. For each n-gram that ends in it, `lifts` has what that adds to the lift of the next shorter.
FRAGMENT_WORD = np.dtype([("word", np.int32), ("fragment", np.int32), ("lifts", np.float32, ORDER)])
NO_FRAGMENTS = np.zeros(0, FRAGMENT_WORD)
WORDS_PER_SENTENCE = 12


@kernel
def fragments_of(packed: PackedPairs, scoring: Scoring) -> Array:
    """The stretches of the translations between those content words that render nothing of the input."""
    aligned = packed.aligned
    found = np.zeros(len(packed.target) + 2 * len(aligned.target_offsets), FRAGMENT_WORD)
    count = fragment = 0
    for new_pair in range(len(aligned.target_offsets) - 1):
        first, size = (
            aligned.target_offsets[new_pair],
            aligned.target_offsets[new_pair + 1] - aligned.target_offsets[new_pair],
        )
        is_shared = np.zeros(size, np.bool_)
        for link in range(aligned.link_offsets[new_pair], aligned.link_offsets[new_pair + 1]):
            source = aligned.source_offsets[new_pair] + aligned.links[link, 0]
            is_shared[aligned.links[link, 1]] |= packed.source[source] != ABSENT
        start, shared = count, 0
        for position in range(-1, size + 2):
            is_word = 0 <= position < size
            if position > size or (
                is_word and packed.target_features[first + position].is_content > is_shared[position]
            ):
                count = count if shared else start
                start, shared, fragment = count, 0, fragment + 1
                continue
            found[count].word = packed.target[first + position] if is_word else START if position < 0 else END
            found[count].fragment, count = fragment, count + 1
            shared += is_word and is_shared[position] and packed.target_features[first + position].is_content
    _add_lifts(found[:count], scoring, np.zeros(count), np.zeros(count))
    return found[:count]


@lean_kernel
def _add_lifts(found: Array, scoring: Scoring, gains: Array, lifts: Array) -> None:
    """Starts are taken from the last, so that each word meets its n-grams shortest first."""
    for start in range(len(found) - 1, -1, -1):
        state, seen = int64(EMPTY_STATE), scoring.words
        for place in range(start, min(start + ORDER, len(found))):
            score, state = advance(scoring.nodes, state, int64(found[place].word))
            if found[place].word == START:
                seen /= WORDS_PER_SENTENCE
                continue
            gains[place] += scoring.strength * (1 - DISCOUNT) / (seen + scoring.strength)
            lift = min(np.log1p(gains[place] * np.exp(-score)), -score)
            found[place].lifts[place - start], lifts[place] = lift - lifts[place], lift
            seen *= np.exp(score)
