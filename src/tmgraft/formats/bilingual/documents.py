"""Open any file that can be translated, and write its translation in the same format."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import TextReader, read_lines
from tmgraft.core.files.sources import PO_SUFFIXES, XML_SUFFIXES, Source, suffix_of
from tmgraft.formats.bilingual.lines import Document, LineDocument
from tmgraft.formats.bilingual.memories import format_of
from tmgraft.formats.bilingual.po_document import PoDocument
from tmgraft.formats.bilingual.tmx import context_of, language_of, read_variant, tmx_units, variant_in
from tmgraft.formats.bilingual.tmx_writer import TMX_END, tmx_start, tmx_unit_lines
from tmgraft.formats.bilingual.xliff_document import XliffDocument
from tmgraft.formats.hints import Hints, Notes
from tmgraft.formats.segment import Segment, Unit

MACHINE_ORIGIN = {"x-origin": "machine translation"}


class TmxDocument:
    """A new TMX 1.4b file that pairs each source segment with its machine translation."""

    confirmed: Sequence[Unit] = ()

    def __init__(self, segments: list[Segment], source: str, target: str, hints: list[Hints] | None = None) -> None:
        self.segments, self._languages = segments, (source, target)
        self.hints = hints or [Hints()] * len(segments)

    @property
    def frame(self) -> tuple[bytes, bytes]:
        """What stands before the units and after them."""
        return tmx_start(self._languages[0]).encode(), TMX_END.encode()

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        units = [
            (Unit(old, new or Segment(""), context=hints.context), {"x-warnings": " ".join(own)} if own else {})
            for old, new, hints, own in zip(self.segments, translations, self.hints, notes or repeat(()), strict=False)
            if old.text.strip() or old.tags
        ]
        lines = tmx_unit_lines(((unit, MACHINE_ORIGIN | more) for unit, more in units), *self._languages)
        return "".join(lines).encode().join(self.frame)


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
        return XliffDocument.whole(reader, text, source, target, counts)
    if kind == "po":
        return PoDocument.whole(reader, text, source, target, counts)
    if kind != "tmx":
        return LineDocument([Segment(line) for line in read_lines(file, encoding)])
    found = list(tmx_sources([text], file.name, source, counts))
    return TmxDocument([segment for segment, _ in found], source, target, [hints for _, hints in found])


def tmx_sources(chunks: Iterable[str], name: str, source: str, counts: Counter[str]) -> Iterator[tuple[Segment, Hints]]:
    codes, is_empty = set[str](), True
    for unit, variants, inline in tmx_units(chunks, name, counts):
        codes.update(map(language_of, variants))
        if (variant := variant_in(variants, source)) is None:
            counts["units skipped for lacking the source language"] += 1
        else:
            hints, is_empty = Hints(context_of(unit)), False
            yield read_variant(variant, inline, counts), hints
    if is_empty:
        raise InputError(f"{name}: no segment in {source}. Language codes found: {', '.join(sorted(codes)) or 'none'}.")
