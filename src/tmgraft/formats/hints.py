"""What a file says about a segment to be translated, apart from its text."""

from typing import Literal, NamedTuple


class LengthLimit(NamedTuple):
    """The most that a translation may have, in characters or in bytes of UTF-8."""

    size: int
    unit: Literal["characters", "bytes"] = "characters"


class Hints(NamedTuple):
    """`context` picks among stored translations. `flags` are gettext's, such as `c-format` or `no-python-format`."""

    context: str = ""
    flags: tuple[str, ...] = ()
    limit: LengthLimit | None = None
