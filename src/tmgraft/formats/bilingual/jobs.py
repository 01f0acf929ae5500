"""Read a file that is to be translated in parts, so that a long one needs no more memory than a short one."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import TextReader, read_lines
from tmgraft.core.files.sources import Source
from tmgraft.formats.bilingual.documents import TmxDocument, open_document, tmx_sources
from tmgraft.formats.bilingual.lines import Document, LineDocument
from tmgraft.formats.bilingual.memories import format_of
from tmgraft.formats.bilingual.po_parts import PoParts
from tmgraft.formats.bilingual.xliff_parts import XliffParts
from tmgraft.formats.segment import Segment

Item = TypeVar("Item")
PART_SEGMENTS = 500
HEAD_CHARACTERS = 1 << 20
# An XLIFF or PO file of up to this size is held whole, which spares reading it several times.
WHOLE_CHARACTERS = 1 << 18


class JobFile:
    """Can be gone through several times, and has at least one part. Only the first time adds to `counts`."""

    def __init__(self, file: Source, source: str, target: str, counts: Counter[str], encoding: str | None) -> None:
        self._file, self._languages, self._counts, self._encoding = file, (source, target), counts, encoding
        head = ""
        for chunk in TextReader(file, Counter(), encoding, (target, source)):
            if len(head := head + chunk) > HEAD_CHARACTERS:
                break
        self._kind, self.has_nothing_to_fill = format_of(file, head), False
        self._in_place: Iterable[Document] | None = None
        self.fills_in_place = self._kind in ("xliff", "po")
        if not self.fills_in_place:
            return
        if len(head) > WHOLE_CHARACTERS and (parts := self._in_parts()):
            self._in_place, self.has_nothing_to_fill = parts, not parts.has_empty
        else:
            whole = open_document(file, source, target, counts, encoding)
            self._in_place, self.has_nothing_to_fill = [whole], not whole.segments

    def _in_parts(self) -> PoParts | XliffParts | None:
        """None if the file has to be read whole. That also places a fault, and allows a text of any length."""
        counts = Counter[str]()
        reader = TextReader(self._file, counts, self._encoding, self._languages[::-1])
        deque(reader, maxlen=0)  # only then is its encoding known
        adds_a_mark = bool("".encode(reader.encoding))
        if adds_a_mark or (self._kind == "po" and reader.encoding != "utf-8"):
            return None
        try:
            parts = (PoParts if self._kind == "po" else XliffParts)(reader, *self._languages, counts, PART_SEGMENTS)
        except InputError:
            return None
        self._counts.update(counts)
        return parts

    def __iter__(self) -> Iterator[Document]:
        counts, self._counts = self._counts, Counter()
        if self._in_place:
            yield from self._in_place
        elif self._kind == "tmx":
            reader = TextReader(self._file, counts, self._encoding, self._languages[::-1])
            for part in _parts(tmx_sources(reader, self._file.name, self._languages[0], counts)):
                yield TmxDocument([segment for segment, _ in part], *self._languages, [hints for _, hints in part])
        else:
            yield from map(LineDocument, _parts(map(Segment, read_lines(self._file, self._encoding))))


def _parts(items: Iterator[Item]) -> Iterator[list[Item]]:
    yield list(islice(items, PART_SEGMENTS))
    while part := list(islice(items, PART_SEGMENTS)):
        yield part
