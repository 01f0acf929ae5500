"""Fill a long catalogue a few entries at a time. The parts, end to end, are what the whole would be."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice, tee

from tmgraft.core.files.decoding import TextReader
from tmgraft.formats.bilingual.po import LINE, PoEntry, charset_of, decoded, raw_entries
from tmgraft.formats.bilingual.po_catalogue import Catalogue
from tmgraft.formats.bilingual.po_document import PoDocument


class PoParts:
    """Only for UTF-8: any one translation could force a file in another encoding to change it from its first line."""

    def __init__(self, reader: TextReader, source: str, target: str, counts: Counter[str], size: int) -> None:
        """A part has `size` entries. `reader` has been through the file."""
        self._reader, self._name, self._size = reader, reader.source.name, size
        self._charset = charset_of(raw_entries(self._lines(), self._name))
        line_end = "\r\n" if any(line.endswith("\r\n") for line in self._lines()) else "\n"
        tallies = iter([counts, Counter[str]()])
        self._catalogue = Catalogue(
            lambda: self._entries(self._lines(), next(tallies)), line_end, source, target, counts
        )
        self.has_empty = self._catalogue.has_empty

    def __iter__(self) -> Iterator[PoDocument]:
        (lines, ahead), done, entries = tee(self._lines()), 0, list[PoEntry]()
        for entry in self._entries(ahead, Counter()):
            if len(entries) == self._size:
                own = list(islice(lines, entries[-1].stop_line))
                yield PoDocument(self._reader, self._catalogue, own, entries, is_first=not done)
                done, entries = done + len(own), []
            entries.append(self._moved(entry, done))
        yield PoDocument(self._reader, self._catalogue, list(lines), entries, is_first=not done)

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
