"""What a file says about a segment to be translated, apart from its text."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

# Warnings that are written into a file bear this name.
NOTE_AUTHOR = "tmgraft"
# The note that gives a translation's confidence starts so.
CONFIDENCE = "confidence "
# For each segment, the lines to write beside its translation; or nothing at all.
Notes = Sequence[Sequence[str]]


# Flags of our own. The first marks a document's text, whose markup its reader has taken out already. The second says
# that the tags may not change places, and the third is followed by the keys of those that must stand exactly once.
PROSE, FIXED_ORDER, TAGS_ONCE = "prose", "fixed-tag-order", "tags-once:"


class LengthLimit(NamedTuple):
    """The most that a translation may have, in characters or in bytes of UTF-8."""

    size: int
    unit: Literal["characters", "bytes"] = "characters"


class Hints(NamedTuple):
    """`context` picks among stored translations. `flags` are gettext's, such as `c-format` or `no-python-format`."""

    context: str = ""
    flags: tuple[str, ...] = ()
    limit: LengthLimit | None = None
