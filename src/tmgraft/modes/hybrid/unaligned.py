"""What the nearest pair's translator left out or added, which a draft for nearly the same source may do too."""

from collections.abc import Sequence

from tmgraft.checks.coverage import NO_STEMS
from tmgraft.checks.model import CheckModel
from tmgraft.checks.stems import UNSEEN
from tmgraft.core.arrays import Array


def unaligned_stems(
    model: CheckModel, words: Array, source: Sequence[str], target: Sequence[str]
) -> tuple[Array, Array]:
    """The source stems that need no translation, and the target stems that need no source.

    `words` are the input's WORD records. If the input lacks a word of `source` that seems untranslated, the seeming
    additions are most likely its translation, and do not carry over.
    """
    sides = model.encode([(source, target)])
    omitted, added = (
        side.rows["stems"][(side.rows["stems"] != UNSEEN) & ~found.is_rendered]
        for side, found in zip(sides, model.evidence(sides), strict=True)
    )
    is_changed = not set(omitted[model.lexicon.source["is_content"][omitted]].tolist()) <= set(
        words["stems"].ravel().tolist()
    )
    return omitted, NO_STEMS if is_changed else added
