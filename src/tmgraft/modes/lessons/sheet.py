"""The lessons that bear on one input, end to end as the kernels take them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.modes.lessons.lesson import Lesson
from tmgraft.smt.decoder.vocabulary import OutputVocabulary
from tmgraft.smt.phrases.extract import AlignedArrays

ABSENT = -1


class Sheet(NamedTuple):
    """`source` has each word's id in `ids`, or ABSENT if the input lacks it; `target` has output ids.

    `source_notes` and `target_notes` have a NOTE for each word.
    """

    aligned: AlignedArrays
    source: Array
    target: Array
    source_notes: Array
    target_notes: Array


def sheet_of(lessons: Sequence[Lesson], ids: dict[str, int], vocabulary: OutputVocabulary) -> Sheet:
    source = np.array([ids.get(word, ABSENT) for lesson in lessons for word in lesson.words], np.int32)
    target = vocabulary.id_array(word for lesson in lessons for word in lesson.stored.target.words)
    parts = list(zip(*(lesson.notes for lesson in lessons), strict=True))
    source_notes, target_notes, links = (np.concatenate(own, dtype=own[0].dtype, casting="no") for own in parts)
    sources, targets, linked = (offsets_of(list(map(len, own))) for own in parts)
    marks = offsets_of(source_notes["mark"]), offsets_of(target_notes["mark"])
    return Sheet(AlignedArrays(sources, targets, linked, links, *marks), source, target, source_notes, target_notes)
