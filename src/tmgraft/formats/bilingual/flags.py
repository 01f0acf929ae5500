"""gettext's flags, which Weblate extends with values and also writes into XLIFF and TBX."""

import re
from collections.abc import Iterable

from tmgraft.formats.hints import LengthLimit

READ_ONLY = "read-only"
# A value may be quoted, and then hold commas.
FLAG = re.compile(r'(?:"(?:[^"\\]|\\.)*+"|[^,])++')
# Nine digits are far more than any segment has characters.
SIZE = re.compile(r"\s*0*([1-9][0-9]{0,8})\s*")


def split_flags(text: str) -> tuple[str, ...]:
    """The flags of a list with commas, without `fuzzy`, which says nothing about the source."""
    return tuple(flag for flag in map(str.strip, FLAG.findall(text)) if flag not in ("", "fuzzy"))


def size_in(value: str) -> int:
    """The positive number that a value is, or else 0: tools write `-1`, `0` and `*` for no limit."""
    return int(found[1]) if (found := SIZE.fullmatch(value)) else 0


def flagged_limit(flags: Iterable[str]) -> LengthLimit | None:
    sizes = (size_in(flag.partition(":")[2]) for flag in flags if flag.startswith("max-length:"))
    return min((LengthLimit(size) for size in sizes if size), default=None)
