"""Open any file that can be translated, and write its translation in the same format."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Protocol

from tmgraft.errors import InputError
from tmgraft.formats.decoding import TextReader, read_lines
from tmgraft.formats.memories import format_of
from tmgraft.formats.po_document import PoDocument
from tmgraft.formats.segment import Segment, Unit
from tmgraft.formats.sources import Source
from tmgraft.formats.tmx import language_of, read_variant, tmx_units, variant_in
from tmgraft.formats.tmx_writer import tmx_lines
from tmgraft.formats.xliff_document import XliffDocument

LINE_BREAKS = re.compile("[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]+")


class Document(Protocol):
    """`filled` takes a translation for each of `segments`, or None where there is none."""

    segments: list[Segment]

    def filled(self, translations: Sequence[Segment | None]) -> bytes: ...


class LineDocument:
    """One output line for each segment. A segment without a translation stands as it came."""

    def __init__(self, segments: list[Segment]) -> None:
        self.segments = segments

    def filled(self, translations: Sequence[Segment | None]) -> bytes:
        pairs = zip(self.segments, translations, strict=True)
        return "".join(LINE_BREAKS.sub(" ", (new or old).native()) + "\n" for old, new in pairs).encode()


class TmxDocument:
    """A new TMX 1.4b file that pairs each source segment with its machine translation."""

    def __init__(self, segments: list[Segment], source: str, target: str) -> None:
        self.segments, self._languages = segments, (source, target)

    def filled(self, translations: Sequence[Segment | None]) -> bytes:
        pairs = zip(self.segments, translations, strict=True)
        units = ((Unit(old, new or Segment("")), {"x-origin": "machine translation"}) for old, new in pairs)
        return "".join(tmx_lines(units, *self._languages)).encode()


def open_document(
    file: Source, source: str, target: str, counts: Counter[str], encoding: str | None = None
) -> Document:
    reader = TextReader(file, counts, encoding)
    text = "".join(reader)
    kind = format_of(file, text)
    if kind == "xliff":
        return XliffDocument(reader, text, source, target, counts)
    if kind == "po":
        return PoDocument(reader, text, target, counts)
    if kind != "tmx":
        return LineDocument([Segment(line) for line in read_lines(file, encoding)])
    segments, codes = [], set()
    for _, variants in tmx_units([text], file.name, counts):
        codes.update(map(language_of, variants))
        if (variant := variant_in(variants, source)) is None:
            counts["units skipped for lacking the source language"] += 1
        else:
            segments.append(read_variant(variant, file.name, counts))
    if not segments:
        raise InputError(f"{file.name}: no segment in {source}. Language codes found: {', '.join(sorted(codes))}.")
    return TmxDocument(segments, source, target)
