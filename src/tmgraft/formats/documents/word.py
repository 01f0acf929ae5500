"""A Word file. The paragraphs of its body, headers, footers and notes are rebuilt, and its other parts are copied."""

import io
import zipfile
from collections.abc import Sequence

from lxml import etree

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import UNPACKING_ERRORS, check_expansion, unreadable
from tmgraft.formats.bilingual.spreadsheet import WORD_MARK, ZIP_MARK
from tmgraft.formats.documents.passages import DocumentFormat, report_unwritten
from tmgraft.formats.documents.word_paragraphs import Element, Paragraph
from tmgraft.formats.entries import Document
from tmgraft.formats.format import InputFile
from tmgraft.formats.hints import Notes
from tmgraft.formats.segment import Segment

CONTENT_TYPES = "[Content_Types].xml"
PROSE_TYPES = (".main+xml", ".header+xml", ".footer+xml", ".footnotes+xml", ".endnotes+xml")
NAMESPACES = (
    "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "http://purl.oclc.org/ooxml/wordprocessingml/main",
)
# A document of a thousand pages has about a fifth of each.
XML_BYTES, PARAGRAPHS = 100_000_000, 200_000
MEMBERS = 10_000


class WordDocument(Document):
    holds_notes = False

    def __init__(self, file: InputFile) -> None:
        self._file, self._data = file, b"".join(file.source.chunks())
        self.entries = [paragraph.passage.entry(file.name) for paragraph in self._read()[1]]

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        roots, paragraphs = self._read()
        changed = set[Element]()
        for paragraph, translation in zip(paragraphs, translations, strict=True):
            if translation is None or not paragraph.passage.is_changed_by(translation):
                continue
            if paragraph.passage.has_tags_of(translation):
                paragraph.rewrite(translation)
                changed.add(paragraph.root)
            else:
                report_unwritten(self._file, paragraph.passage)
        written = {name: _serialised(root) for name, root in roots.items() if root in changed}
        output = io.BytesIO()
        try:
            with zipfile.ZipFile(io.BytesIO(self._data)) as archive, zipfile.ZipFile(output, "w") as copy:
                for member in archive.infolist():
                    copy.writestr(member, written.get(member.filename) or archive.read(member))
        except UNPACKING_ERRORS as error:
            raise unreadable(self._file.name, error) from None
        return output.getvalue()

    def _read(self) -> tuple[dict[str, Element], list[Paragraph]]:
        try:
            with zipfile.ZipFile(io.BytesIO(self._data)) as archive:
                roots = self._prose_parts(archive)
        except UNPACKING_ERRORS as error:
            raise unreadable(self._file.name, error) from None
        elements = [one for root in roots.values() for one in root.iter(*(f"{{{name}}}p" for name in NAMESPACES))]
        if len(elements) > PARAGRAPHS:
            raise InputError(f"{self._file.name} has over {PARAGRAPHS:,} paragraphs. Split it.")
        return roots, [one for one in map(Paragraph, elements) if one.passage.has_prose]

    def _prose_parts(self, archive: zipfile.ZipFile) -> dict[str, Element]:
        """The sizes are checked before anything is unpacked. zipfile never reads more than a member declares."""
        name, members = self._file.name, {member.filename.lower(): member for member in archive.infolist()}
        check_expansion(name, len(self._data), sum(member.file_size for member in archive.infolist()))
        if len(members) > MEMBERS:
            raise InputError(f"{name} has over {MEMBERS:,} parts. Split it.")
        if sum(one.file_size for path, one in members.items() if path.endswith(".xml")) > XML_BYTES:
            raise InputError(f"{name} has over {XML_BYTES:,} bytes of XML. Split it.")
        types = self._parsed(archive, CONTENT_TYPES) if CONTENT_TYPES in archive.namelist() else ()
        paths = [one.get("PartName", "") for one in types if one.get("ContentType", "").endswith(PROSE_TYPES)]
        found = (members.get(path.lower().lstrip("/")) for path in ["word/document.xml", *paths])
        roots = {one.filename: self._parsed(archive, one.filename) for one in dict.fromkeys(filter(None, found))}
        if not any(etree.QName(root).namespace in NAMESPACES for root in roots.values()):
            raise InputError(f"{name} holds no Word document. Open it, and save it as .docx.")
        return roots

    def _parsed(self, archive: zipfile.ZipFile, part: str) -> Element:
        """lxml refuses elements that are nested over 256 deep. A Word file has no DTD, so one means entities."""
        try:
            root = etree.fromstring(archive.read(part), etree.XMLParser(resolve_entities=False, no_network=True))
        except etree.XMLSyntaxError as error:
            cause = error.msg.partition(", ")[0]
            raise InputError(
                f"{self._file.name}: {part} cannot be read ({cause}). Open it, and save it again."
            ) from None
        if root.getroottree().docinfo.doctype:
            raise InputError(
                f"{self._file.name}: {part} has a DTD, which Word never writes. Open it, and save it again."
            )
        return root


class Word(DocumentFormat):
    title, suffixes = "a Word file", (".docx", ".docm", ".dotx")

    def recognises(self, file: InputFile) -> bool:
        head = next(file.source.chunks(), b"")
        return head.startswith(ZIP_MARK) and (file.source.suffix in self.suffixes or WORD_MARK in head)

    def check_named(self, file: InputFile) -> None:
        raise InputError(f"{file.name} is no Word file, or is protected by a password. Open it, and save it as .docx.")

    def parts(self, file: InputFile) -> list[Document]:
        return [WordDocument(file)]


def _serialised(root: Element) -> bytes:
    return bytes(etree.tostring(root.getroottree(), xml_declaration=True, encoding="UTF-8", standalone=True))
