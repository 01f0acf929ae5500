"""Read a file that is to be translated in parts, so that lines of text and TMX need no memory for the whole."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import TypeVar

from tmgraft.core.files.decoding import TextReader, read_lines
from tmgraft.core.files.sources import Source
from tmgraft.formats.bilingual.documents import TmxDocument, open_document, tmx_sources
from tmgraft.formats.bilingual.lines import Document, LineDocument
from tmgraft.formats.bilingual.memories import format_of
from tmgraft.formats.segment import Segment

Item = TypeVar("Item")
PART_SEGMENTS = 500
HEAD_CHARACTERS = 1 << 20


class JobFile:
    """Can be gone through several times, and has at least one part. Only the first time adds to `counts`.

    XLIFF and PO are one part, since they are filled in place.
    """

    def __init__(self, file: Source, source: str, target: str, counts: Counter[str], encoding: str | None) -> None:
        self._file, self._languages, self._counts, self._encoding = file, (source, target), counts, encoding
        head = ""
        for chunk in TextReader(file, Counter(), encoding, (target, source)):
            if len(head := head + chunk) > HEAD_CHARACTERS:
                break
        self._kind = format_of(file, head)
        self._whole = open_document(file, source, target, counts, encoding) if self._kind in ("xliff", "po") else None

    @property
    def has_nothing_to_fill(self) -> bool:
        return self._whole is not None and not self._whole.segments

    def __iter__(self) -> Iterator[Document]:
        counts, self._counts = self._counts, Counter()
        if self._whole:
            yield self._whole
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
