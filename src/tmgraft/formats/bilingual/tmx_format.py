"""TMX as a memory, as a job, and as the output of any job."""

from collections.abc import Iterator, Sequence
from itertools import repeat

from tmgraft.core.errors import InputError
from tmgraft.core.languages import LanguagePair
from tmgraft.formats.bilingual.tmx import context_of, language_of, read_tmx, read_variant, tmx_units, variant_in
from tmgraft.formats.bilingual.tmx_writer import TMX_END, tmx_start, tmx_unit_lines
from tmgraft.formats.entries import Confirmed, Document, Edited, Entry
from tmgraft.formats.format import Format, InputFile, in_parts
from tmgraft.formats.hints import Notes
from tmgraft.formats.labelled import Labelled
from tmgraft.formats.segment import Segment, Unit
from tmgraft.formats.xml.parsing import root_name, wrong_root

MACHINE_ORIGIN, UNCONFIRMED = {"x-origin": "machine translation"}, {"x-origin": "unconfirmed"}


class TmxDocument(Document):
    """The units of a new TMX 1.4b file, which pairs each source segment with its machine translation."""

    def __init__(self, entries: Sequence[Entry], languages: LanguagePair, confirmed: Sequence[Unit] = ()) -> None:
        self.entries, self._languages, self.confirmed = entries, languages, confirmed
        self.frame = tmx_start(languages.source).encode(), TMX_END.encode()

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        units = [
            (
                Unit(old.source, Segment("") if new is None else new, context=old.context),
                {"x-warnings": " ".join(own)} if own else {},
            )
            for old, new, own in zip(self.entries, translations, notes or repeat(()), strict=False)
            if old.source.text.strip() or old.source.tags
        ]
        marked = ((unit, _origin(unit.target) | more) for unit, more in units)
        return "".join(tmx_unit_lines(marked, self._languages.source, self._languages.target)).encode()


class Tmx(Format):
    title, suffixes, is_memory = "TMX", (".tmx",), True

    def recognises(self, file: InputFile) -> bool:
        return root_name(file.head) == "tmx"

    def check_named(self, file: InputFile) -> None:
        raise wrong_root(file.name, file.head)

    def units(self, file: InputFile) -> Iterator[Labelled]:
        return read_tmx(file.reader(), file.name, file.languages, file.counts)

    def parts(self, file: InputFile) -> Iterator[Document]:
        return (TmxDocument(entries, file.languages) for entries in in_parts(_entries(file)))

    def converted(self, document: Document, languages: LanguagePair, name: str) -> Document:
        return TmxDocument(document.entries, languages, document.confirmed)


def _origin(translation: Segment) -> dict[str, str]:
    if isinstance(translation, Confirmed):
        return {}
    return UNCONFIRMED if isinstance(translation, Edited) else MACHINE_ORIGIN


def _entries(file: InputFile) -> Iterator[Entry]:
    codes, source, is_empty = set[str](), file.languages.source, True
    for unit, variants, inline in tmx_units(file.reader(), file.name, file.counts):
        codes.update(map(language_of, variants))
        if (variant := variant_in(variants, source)) is None:
            file.counts["units skipped for lacking the source language"] += 1
            continue
        is_empty, comment = False, "\n".join(note.text or "" for note in unit.iterchildren("{*}note"))
        entry = Entry(
            Segment(""), context_of(unit), (), None, unit.get("tuid", ""), comment, file.name, unit.sourceline
        )
        yield entry._replace(source=read_variant(variant, inline, file.counts))
    if is_empty:
        found = ", ".join(sorted(codes)) or "none"
        raise InputError(f"{file.name}: no segment in {source}. Language codes found: {found}.")
