"""What a file that is to be translated offers: its entries, and a way to write their translations."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from tmgraft.formats.hints import Hints, LengthLimit, Notes
from tmgraft.formats.plurals import OTHER, PluralForm, categories_of, plural_form, source_of
from tmgraft.formats.segment import Segment, Unit


class Entry(NamedTuple):
    """One text to translate, with all that its file says about it. `context`, `flags` and `limit` are as in `Hints`.

    `key` identifies it in the file, `comment` is the note for the translator, and `line` is 0 where it is not known.
    One form of a plural message has `plural`; `plural_entries` makes them. `translation` is an unconfirmed one that the
    file has already, and `former_source` the text that it was made for, if that was another.
    """

    source: Segment
    context: str = ""
    flags: tuple[str, ...] = ()
    limit: LengthLimit | None = None
    key: str = ""
    comment: str = ""
    file: str = ""
    line: int = 0
    plural: PluralForm | None = None
    translation: Segment | None = None
    former_source: str = ""

    @property
    def hints(self) -> Hints:
        return Hints(self.context, self.flags, self.limit)


class Edited(Segment):
    """A translation that a person wrote. A file marks it for review, but not as a machine's."""


class Confirmed(Edited):
    """A translation that a person has confirmed. A file marks it as translated."""


def plural_entries(
    entry: Entry, sources: Mapping[str, str], language: str, categories: Iterable[str] = ()
) -> dict[str, Entry]:
    """Return an entry for each of the target language's categories, or for the given ones.

    `sources` has the source's texts by category, and must have `other`. All else is taken from `entry`.
    """
    forms = (plural_form(name, language, sources[OTHER]) for name in categories or categories_of(language) or sources)
    return {form.category: entry._replace(source=Segment(source_of(form, sources)), plural=form) for form in forms}


def plural_units(
    sources: Mapping[str, str], translations: Mapping[str, str], language: str, context: str = ""
) -> list[Unit]:
    """Return a unit for each translated form of a message. The texts are by category, and `language` is the target."""
    entries = plural_entries(Entry(Segment("")), sources, language, translations) if translations else {}
    return [
        Unit(one.source, Segment(translations[name]), "", context, None, one.plural) for name, one in entries.items()
    ]


class Document(ABC):
    """A file, or a part of a long one. `entries` are those that need a translation."""

    entries: Sequence[Entry]
    # The finished units of the whole file, whose wording the drafts follow.
    confirmed: Sequence[Unit] = ()
    # What stands before the first part and after the last.
    frame = b"", b""
    # Whether warnings can be written beside the translations.
    holds_notes = True
    # Whether each translation's first note is its confidence.
    shows_confidence = False
    # What stands in for a translation that has too little confidence. None leaves the entry as it is.
    withheld: Segment | None = None

    @property
    def segments(self) -> list[Segment]:
        return [entry.source for entry in self.entries]

    @abstractmethod
    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        """Return the part with a translation and some notes for each entry. An entry with None stays as it is."""
