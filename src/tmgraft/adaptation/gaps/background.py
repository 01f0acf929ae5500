"""Join the background's options with the memory's. Its probabilities are a prior, which a few own examples outweigh."""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.core.kernels.hash_table import FREE, find
from tmgraft.smt.decoder.features import DIRECT_LEXICAL, DIRECT_PHRASE, INVERSE_LEXICAL, INVERSE_PHRASE
from tmgraft.smt.decoder.options import PHRASE, Options, option_key, option_table

# An example of the background counts as this share of one of the memory's, and all of a phrase's as at most so many.
SHARE, MOST = 0.5, 6.0


@kernel
def pool_counts(own: Options, others: Options, entries: Array, other_entries: Array) -> Array:
    """Change the probabilities of both. Gives the rows of the `others` that the memory lacks."""
    size = max([0] + [row.stop for row in own.rows] + [row.stop for row in others.rows]) + 1
    totals, other_totals = np.zeros((size, size)), np.zeros((size, size))
    for row in own.rows:
        totals[row.start, row.stop] += entries[row.reference].count if row.kind == PHRASE else 0
    for row in others.rows:
        other_totals[row.start, row.stop] += SHARE * other_entries[row.reference].count
    table, is_new = option_table(own, int64(0)), np.ones(len(others.rows), np.bool_)
    for index, row in enumerate(own.rows):
        if row.kind == PHRASE:
            total = totals[row.start, row.stop]
            own.features[index, DIRECT_PHRASE] += np.log(total / (total + min(other_totals[row.start, row.stop], MOST)))
    for index, row in enumerate(others.rows):
        weight = min(other_totals[row.start, row.stop], MOST)
        others.features[index, DIRECT_PHRASE] += np.log(weight / (weight + totals[row.start, row.stop]))
        words = others.words[row.first_word : row.first_word + row.word_count]
        twin = table[find(table, option_key(int64(row.start), int64(row.stop), words))].value
        if twin != FREE and own.rows[twin].kind == PHRASE:
            theirs = SHARE * other_entries[row.reference].count * weight / other_totals[row.start, row.stop]
            _mix(own, twin, others, index, theirs / (theirs + entries[own.rows[twin].reference].count))
            is_new[index] = False
    return np.flatnonzero(is_new)


@lean_kernel
def _mix(own: Options, twin: int, others: Options, index: int, share: float) -> None:
    ours, theirs = own.features[twin], others.features[index]
    ours[DIRECT_PHRASE] = np.log(np.exp(ours[DIRECT_PHRASE]) + np.exp(theirs[DIRECT_PHRASE]))
    for column in (INVERSE_PHRASE, INVERSE_LEXICAL, DIRECT_LEXICAL):
        ours[column] = np.log(
            (1 - share) * np.exp(np.float64(ours[column])) + share * np.exp(np.float64(theirs[column]))
        )
    for column in range(own.reordering.shape[1]):
        own.reordering[twin, column] += share * (others.reordering[index, column] - own.reordering[twin, column])
