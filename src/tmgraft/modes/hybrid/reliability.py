"""Signs that a phrase pair is an accident of one word alignment, which its probabilities do not show."""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel
from tmgraft.smt.decoder.options import PHRASE, Options
from tmgraft.smt.phrases.table import PhraseArrays

RELIABILITY_FEATURES = ("seen_once", "unlinked_source")
SEEN_ONCE, UNLINKED_SOURCE, WIDTH = range(len(RELIABILITY_FEATURES) + 1)


@kernel
def reliability_features(options: Options, table: PhraseArrays) -> Array:
    features = np.zeros((len(options.rows), WIDTH), np.float32)
    for index in range(len(options.rows)):
        row = options.rows[index]
        if row.kind != PHRASE:
            continue
        entry, linked = table.entries[row.reference], 0
        features[index, SEEN_ONCE], features[index, UNLINKED_SOURCE] = entry.count == 1, row.stop - row.start
        for link in range(entry.first_link, entry.first_link + entry.link_count):
            word = 1 << table.links[link, 0]
            features[index, UNLINKED_SOURCE] -= not linked & word
            linked |= word
    return features
