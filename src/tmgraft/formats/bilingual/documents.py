"""Open any file that can be translated, and write its translation in the same format."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import repeat
from typing import Protocol

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import TextReader, read_lines
from tmgraft.core.files.sources import PO_SUFFIXES, XML_SUFFIXES, Source, suffix_of
from tmgraft.formats.bilingual.memories import format_of
from tmgraft.formats.bilingual.po_document import PoDocument
from tmgraft.formats.bilingual.tmx import context_of, language_of, read_variant, tmx_units, variant_in
from tmgraft.formats.bilingual.tmx_writer import tmx_lines
from tmgraft.formats.bilingual.xliff_document import XliffDocument
from tmgraft.formats.hints import Hints, Notes
from tmgraft.formats.segment import Segment, Unit

MACHINE_ORIGIN = {"x-origin": "machine translation"}
LINE_BREAKS = re.compile("[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]+")
DOCUMENT_START = re.compile(rb"[\s\xbb-\xff]*(?:<[?!]|<(?:\w+:)?(?:tmx|xliff)|#|msgid|msgctxt)|\x1f\x8b")


class Document(Protocol):
    """`hints` is parallel to `segments`. So is what `filled` takes: translations, or None where there is none.

    The `notes` are written beside them, in a format that has room. `confirmed` has the file's finished units.
    """

    segments: list[Segment]
    hints: list[Hints]
    confirmed: Sequence[Unit]

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes: ...


class LineDocument:
    """One output line for each segment. A segment without a translation stands as it came."""

    confirmed: Sequence[Unit] = ()

    def __init__(self, segments: list[Segment], hints: list[Hints] | None = None) -> None:
        self.segments, self.hints = segments, hints or [Hints()] * len(segments)

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        pairs = zip(self.segments, translations, strict=True)
        return "".join(LINE_BREAKS.sub(" ", (new or old).native()) + "\n" for old, new in pairs).encode()


class TmxDocument:
    """A new TMX 1.4b file that pairs each source segment with its machine translation."""

    confirmed: Sequence[Unit] = ()

    def __init__(self, segments: list[Segment], source: str, target: str, hints: list[Hints] | None = None) -> None:
        self.segments, self._languages = segments, (source, target)
        self.hints = hints or [Hints()] * len(segments)

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        units = [
            (Unit(old, new or Segment(""), context=hints.context), {"x-warnings": " ".join(own)} if own else {})
            for old, new, hints, own in zip(self.segments, translations, self.hints, notes or repeat(()), strict=False)
            if old.text.strip() or old.tags
        ]
        return "".join(tmx_lines(((unit, MACHINE_ORIGIN | more) for unit, more in units), *self._languages)).encode()


def may_be_document(head: bytes) -> bool:
    """Whether input that starts so must be seen whole before it can be taken for lines of text."""
    return bool(DOCUMENT_START.match(head.replace(b"\0", b"")))


def as_named(document: Document, name: str, source: str, target: str) -> Document:
    """The document in the format that the name of its output file asks for."""
    suffix = suffix_of(name)
    if suffix == ".tmx":
        written = TmxDocument(document.segments, source, target, document.hints)
        written.confirmed = document.confirmed
        return written
    if suffix == ".txt" and isinstance(document, TmxDocument):
        return LineDocument(document.segments, document.hints)
    for suffixes, kind, title in ((XML_SUFFIXES, XliffDocument, "XLIFF"), (PO_SUFFIXES, PoDocument, "PO")):
        if suffix in suffixes and not isinstance(document, kind):
            raise InputError(f"{name}: {title} is written only from {title} input. Name the output .tmx or .txt.")
    return document


def open_document(
    file: Source, source: str, target: str, counts: Counter[str], encoding: str | None = None
) -> Document:
    reader = TextReader(file, counts, encoding, (target, source))
    text = "".join(reader)
    kind = format_of(file, text)
    if kind == "xliff":
        return XliffDocument(reader, text, source, target, counts)
    if kind == "po":
        return PoDocument(reader, text, source, target, counts)
    if kind != "tmx":
        return LineDocument([Segment(line) for line in read_lines(file, encoding)])
    segments, hints, codes = [], [], set[str]()
    for unit, variants, inline in tmx_units([text], file.name, counts):
        codes.update(map(language_of, variants))
        if (variant := variant_in(variants, source)) is None:
            counts["units skipped for lacking the source language"] += 1
        else:
            hints.append(Hints(context_of(unit)))
            segments.append(read_variant(variant, inline, counts))
    if not segments:
        raise InputError(
            f"{file.name}: no segment in {source}. Language codes found: {', '.join(sorted(codes)) or 'none'}."
        )
    return TmxDocument(segments, source, target, hints)
