"""Signs that a phrase pair is an accident of one word alignment, which its probabilities do not show."""

from collections.abc import Mapping

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import lean_kernel
from tmgraft.smt.decoder.options import Options
from tmgraft.smt.phrases.table import PhraseArrays, PhraseTable

RELIABILITY_FEATURES = ("seen_once", "unlinked_source")
SEEN_ONCE, UNLINKED_SOURCE, WIDTH = range(len(RELIABILITY_FEATURES) + 1)


def reliability_features(options: Options, tables: Mapping[int, PhraseTable]) -> Array:
    features = np.zeros((len(options.rows), WIDTH), np.float32)
    for kind, table in tables.items():
        add_reliability(options, table.arrays, kind, features)
    return features


@lean_kernel
def add_reliability(options: Options, table: PhraseArrays, kind: int, features: Array) -> None:
    for index in range(len(options.rows)):
        row = options.rows[index]
        if row.kind != kind:
            continue
        entry, linked = table.entries[row.reference], 0
        features[index, SEEN_ONCE], features[index, UNLINKED_SOURCE] = entry.count == 1, row.stop - row.start
        for link in range(entry.first_link, entry.first_link + entry.link_count):
            word = 1 << table.links[link, 0]
            features[index, UNLINKED_SOURCE] -= not linked & word
            linked |= word
