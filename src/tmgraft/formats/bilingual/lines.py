"""What any file that can be translated offers, and the simplest: lines of text, which need no other reader."""

import re
from collections.abc import Sequence
from typing import Protocol

from tmgraft.formats.hints import Hints, Notes
from tmgraft.formats.segment import Segment, Unit

LINE_BREAKS = re.compile("[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]+")
DOCUMENT_START = re.compile(rb"[\s\xbb-\xff]*(?:<[?!]|<(?:\w+:)?(?:tmx|xliff)|#|msgid|msgctxt)|\x1f\x8b")


class Document(Protocol):
    """`hints` is parallel to `segments`. So is what `filled` takes: translations, or None where there is none.

    The `notes` are written beside them, in a format that has room. `confirmed` has the file's finished units.
    """

    confirmed: Sequence[Unit]

    @property
    def segments(self) -> list[Segment]: ...

    @property
    def hints(self) -> list[Hints]: ...

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes: ...


class LineDocument:
    """One output line for each segment. A segment without a translation stands as it came."""

    confirmed: Sequence[Unit] = ()

    def __init__(self, segments: list[Segment], hints: list[Hints] | None = None) -> None:
        self.segments, self.hints = segments, hints or [Hints()] * len(segments)

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        pairs = zip(self.segments, translations, strict=True)
        return "".join(LINE_BREAKS.sub(" ", (new or old).native()) + "\n" for old, new in pairs).encode()


def may_be_document(head: bytes) -> bool:
    """Whether input that starts so must be seen whole before it can be taken for lines of text."""
    return bool(DOCUMENT_START.match(head.replace(b"\0", b"")))
