"""Plain text, with a segment on each line."""

import re
from collections.abc import Iterator, Sequence

from tmgraft.core.files.decoding import read_lines
from tmgraft.core.languages import LanguagePair
from tmgraft.formats.entries import Document, Entry
from tmgraft.formats.format import Format, InputFile, in_parts
from tmgraft.formats.hints import Notes
from tmgraft.formats.segment import Segment

LINE_BREAKS = re.compile("[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]+")
DOCUMENT_START = re.compile(
    rb"[\s\xbb-\xff]*(?:<[?!]|<(?:\w+:)?(?:tmx|xliff|html)|#|msgid|msgctxt|\[?\s*\{\s*\"[^\"]*\"\s*:)|\x1f\x8b|PK\x03"
)


class LineDocument(Document):
    """A segment that failed stands as it came. One that is withheld leaves an empty line, lest the source mislead."""

    holds_notes, withheld = False, Segment("")

    def __init__(self, entries: Sequence[Entry]) -> None:
        self.entries = entries

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        pairs = zip(self.segments, translations, strict=True)
        return "".join(LINE_BREAKS.sub(" ", (new or old).native()) + "\n" for old, new in pairs).encode()


class Lines(Format):
    title = "plain text"
    suffixes: tuple[str, ...] = (".txt",)
    reads_as_lines = True

    def parts(self, file: InputFile) -> Iterator[Document]:
        lines = enumerate(read_lines(file.source, file.encoding), start=1)
        return map(LineDocument, in_parts(Entry(Segment(line), file=file.name, line=n) for n, line in lines))

    def converted(self, document: Document, languages: LanguagePair, name: str) -> Document:
        """Only a file that is made anew becomes lines. One that is filled keeps its format under any name."""
        return LineDocument(document.entries) if any(document.frame) else document


def may_be_document(head: bytes) -> bool:
    """Whether input that starts so must be seen whole before it can be taken for lines of text."""
    return bool(DOCUMENT_START.match(head.replace(b"\0", b"")))
