"""What a file that is to be translated offers: its entries, and a way to write their translations."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from tmgraft.formats.hints import Hints, LengthLimit, Notes
from tmgraft.formats.segment import Segment, Unit


class Entry(NamedTuple):
    """One text to translate, with all that its file says about it. `context`, `flags` and `limit` are as in `Hints`.

    `key` identifies it in the file, `comment` is the note for the translator, and `line` is 0 where it is not known.
    """

    source: Segment
    context: str = ""
    flags: tuple[str, ...] = ()
    limit: LengthLimit | None = None
    key: str = ""
    comment: str = ""
    file: str = ""
    line: int = 0

    @property
    def hints(self) -> Hints:
        return Hints(self.context, self.flags, self.limit)


class Document(ABC):
    """A file, or a part of a long one. `entries` are those that need a translation."""

    entries: Sequence[Entry]
    # The finished units of the whole file, whose wording the drafts follow.
    confirmed: Sequence[Unit] = ()
    # What stands before the first part and after the last.
    frame = b"", b""
    # Whether warnings can be written beside the translations.
    holds_notes = True
    # What stands in for a translation that has too little confidence. None leaves the entry as it is.
    withheld: Segment | None = None

    @property
    def segments(self) -> list[Segment]:
        return [entry.source for entry in self.entries]

    @abstractmethod
    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        """Return the part with a translation and some notes for each entry. An entry with None stays as it is."""
