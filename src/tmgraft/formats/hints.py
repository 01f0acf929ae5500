"""What a file says about a segment to be translated, apart from its text."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

# Warnings that are written into a file bear this name.
NOTE_AUTHOR = "tmgraft"
# For each segment, the lines to write beside its translation; or nothing at all.
Notes = Sequence[Sequence[str]]


class LengthLimit(NamedTuple):
    """The most that a translation may have, in characters or in bytes of UTF-8."""

    size: int
    unit: Literal["characters", "bytes"] = "characters"


class Hints(NamedTuple):
    """`context` picks among stored translations. `flags` are gettext's, such as `c-format` or `no-python-format`."""

    context: str = ""
    flags: tuple[str, ...] = ()
    limit: LengthLimit | None = None
