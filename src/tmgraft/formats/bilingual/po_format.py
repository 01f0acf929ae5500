"""A gettext catalogue as a memory and as a job."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice, tee

from tmgraft.core.files.decoding import TextReader
from tmgraft.formats.bilingual.po import (
    LINE,
    PoEntry,
    charset_of,
    decoded,
    header_value,
    parse_po,
    raw_entries,
    read_po,
)
from tmgraft.formats.bilingual.po_catalogue import Catalogue
from tmgraft.formats.bilingual.po_document import PoDocument
from tmgraft.formats.documents.suffixes import MARKDOWN_SUFFIXES
from tmgraft.formats.format import PART_ENTRIES, InPlaceFormat, InputFile
from tmgraft.formats.labelled import Labelled
from tmgraft.formats.xml.parsing import root_name

HEAD_CHARACTERS = 1 << 16


class Po(InPlaceFormat):
    title, suffixes = "PO", (".po", ".pot")

    def recognises(self, file: InputFile) -> bool:
        if file.source.suffix in MARKDOWN_SUFFIXES:  # a page may quote a catalogue
            return False
        return bool(re.search(r'(?m)^msgid ".*"\s+msgstr "', file.head[:HEAD_CHARACTERS])) and not root_name(file.head)

    def target_labels(self, file: InputFile) -> list[str]:
        lines = LINE.findall("".join(file.reader(counts=Counter())))
        return list(filter(None, [header_value(raw_entries(lines, file.name), "Language")]))

    def units(self, file: InputFile) -> Iterator[Labelled]:
        return read_po("".join(file.reader()), file.name, file.languages, file.counts)

    def whole(self, reader: TextReader, file: InputFile) -> PoDocument:
        lines = LINE.findall(text := "".join(reader))
        entries, line_end = parse_po(lines, file.name, file.counts), "\r\n" if "\r\n" in text else "\n"
        catalogue = Catalogue(lambda: entries, line_end, file)
        return PoDocument(reader, catalogue, lines, entries)

    def in_parts(self, reader: TextReader, file: InputFile) -> PoParts | None:
        """Any one translation could force a file in another encoding than UTF-8 to change it from its first line."""
        return PoParts(reader, file) if reader.encoding == "utf-8" else None


class PoParts:
    """A long catalogue, a few entries at a time. The parts, end to end, are what the whole would be."""

    def __init__(self, reader: TextReader, file: InputFile) -> None:
        self._reader, self._name = reader, reader.source.name
        self._charset = charset_of(raw_entries(self._lines(), self._name))
        line_end = "\r\n" if any(line.endswith("\r\n") for line in self._lines()) else "\n"
        tallies = iter([file.counts, Counter[str]()])
        self._catalogue = Catalogue(lambda: self._entries(self._lines(), next(tallies)), line_end, file)

    def __iter__(self) -> Iterator[PoDocument]:
        (lines, ahead), done, entries = tee(self._lines()), 0, list[PoEntry]()
        for entry in self._entries(ahead, Counter()):
            if len(entries) == PART_ENTRIES:
                own = list(islice(lines, entries[-1].stop_line))
                yield PoDocument(self._reader, self._catalogue, own, entries, done)
                done, entries = done + len(own), []
            entries.append(self._moved(entry, done))
        yield PoDocument(self._reader, self._catalogue, list(lines), entries, done)

    def _lines(self) -> Iterator[str]:
        pending = ""
        for chunk in self._reader.again():
            lines = LINE.findall(pending + chunk)
            pending = lines.pop() if lines else ""  # it may go on in the next chunk
            yield from lines
        yield from filter(None, [pending])

    def _entries(self, lines: Iterable[str], counts: Counter[str]) -> Iterator[PoEntry]:
        return (decoded(entry, self._charset, self._name, counts) for entry in raw_entries(lines, self._name))

    @staticmethod
    def _moved(entry: PoEntry, lines: int) -> PoEntry:
        return replace(
            entry,
            flag_line=(entry.flag_line or 0) - lines,
            first_line=entry.first_line - lines,
            first_translation_line=entry.first_translation_line - lines,
            stop_line=entry.stop_line - lines,
        )
