"""The new pairs that bear on one input, end to end as the kernels take them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.adaptation.new_pair import NewPair
from tmgraft.core.arrays import Array, offsets_of
from tmgraft.smt.decoder.vocabulary import OutputVocabulary
from tmgraft.smt.phrases.extract import AlignedArrays

ABSENT = -1


class PackedPairs(NamedTuple):
    """`source` has each word's id in `ids`, or ABSENT if the input lacks it; `target` has output ids.

    `source_features` and `target_features` have a WORD_FEATURES for each word.
    """

    aligned: AlignedArrays
    source: Array
    target: Array
    source_features: Array
    target_features: Array


def pack_pairs(new_pairs: Sequence[NewPair], ids: dict[str, int], vocabulary: OutputVocabulary) -> PackedPairs:
    source = np.array([ids.get(word, ABSENT) for new_pair in new_pairs for word in new_pair.words], np.int32)
    target = vocabulary.id_array(word for new_pair in new_pairs for word in new_pair.stored.target.words)
    parts = list(zip(*(new_pair.features for new_pair in new_pairs), strict=True))
    source_features, target_features, links = (np.concatenate(own, dtype=own[0].dtype, casting="no") for own in parts)
    sources, targets, linked = (offsets_of(list(map(len, own))) for own in parts)
    marks = offsets_of(source_features["mark"]), offsets_of(target_features["mark"])
    return PackedPairs(
        AlignedArrays(sources, targets, linked, links, *marks), source, target, source_features, target_features
    )
