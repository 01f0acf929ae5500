"""A stretch of a document's prose as a segment, with the document's own markup behind each of its tags."""

import logging
import re
from collections import Counter
from collections.abc import Iterator

from tmgraft.core.errors import InputError
from tmgraft.core.files import limits
from tmgraft.core.files.decoding import TextReader
from tmgraft.core.languages import LanguagePair
from tmgraft.formats.entries import Document, Entry
from tmgraft.formats.format import Format, InputFile
from tmgraft.formats.hints import PROSE
from tmgraft.formats.segment import Segment, Tag, TagKind

# A document is held whole, so its text is limited. A long book has a fifth of this.
DOCUMENT_CHARACTERS = 10_000_000
# The engine keeps the content of this tag as one word.
KEPT = "code"
LINE_BREAK = "\n"
LETTERS = re.compile(r"[^\W\d_]")
SPACES = re.compile(r"[ \t\r\n\f]+")
logger = logging.getLogger(__name__)


class Passage[Markup]:
    """Built from left to right. The tags' codes are bare HTML names, so the engine never sees or changes the markup."""

    def __init__(self, line: int = 0) -> None:
        self.line, self.has_prose = line, False
        self._texts, self._length = list[str](), 0
        self._tags, self._markup, self._unclosed = list[Tag](), list[Markup | None](), list[int]()

    def add_text(self, text: str, is_prose: bool = True) -> None:
        self.has_prose = self.has_prose or (is_prose and bool(LETTERS.search(text)))
        self._texts += filter(None, [text])
        self._length += len(text)

    def add_folded(self, text: str) -> None:
        """Add text in which any run of white space means one space. The break before it has its own white space."""
        folded = SPACES.sub(" ", text)
        self.add_text(folded.lstrip(" ") if self.last_character == LINE_BREAK else folded)

    def open(self, name: str, markup: Markup) -> None:
        self._unclosed.append(len(self._tags))
        self._add("open", f"<{name}>", markup, len(self._tags) + 1)

    def close(self, markup: Markup | None) -> None:
        opening = self._tags[self._unclosed.pop()]
        self._add("close", opening.code.replace("<", "</"), markup, opening.pair)

    def add_lone(self, markup: Markup) -> None:
        self._add("lone", "<x/>", markup)

    def add_kept(self, markup: Markup, shown: str) -> None:
        """Add something that stands in the sentence as a word does, such as code or an image."""
        self.open(KEPT, markup)
        self.add_text(" ".join(shown.split()) or "\ufffc", is_prose=False)
        self.close(None)

    def add_break(self, markup: Markup) -> None:
        """Add something that ends a line. No word crosses it."""
        self.add_lone(markup)
        self.add_text(LINE_BREAK)

    @property
    def last_character(self) -> str:
        return self._texts[-1][-1] if self._texts else ""

    @property
    def segment(self) -> Segment:
        return Segment("".join(self._texts), tuple(self._tags))

    def entry(self, file: str) -> Entry:
        return Entry(self.segment, flags=(PROSE,), file=file, line=self.line)

    def is_changed_by(self, translation: Segment | None) -> bool:
        return translation is not None and translation != self.segment

    def has_tags_of(self, translation: Segment) -> bool:
        return Counter(tag.key for tag in translation.tags) == Counter(tag.key for tag in self._tags)

    def pieces(self, translation: Segment) -> Iterator[tuple[str, TagKind | None, Markup | None]]:
        """Yield each text of a translation with the kind and markup of the tag after it. What is kept is a lone tag."""
        position, is_kept = 0, False
        for tag in translation.tags:
            own = self._tags[int(tag.key)]
            text = "" if is_kept else translation.text[position : tag.offset].replace(LINE_BREAK, "")
            position, is_kept = tag.offset, own.code == f"<{KEPT}>" or (is_kept and own.code != f"</{KEPT}>")
            if own.code != f"</{KEPT}>":
                yield text, "lone" if own.code == f"<{KEPT}>" else own.kind, self._markup[int(tag.key)]
        yield translation.text[position:].replace(LINE_BREAK, ""), None, None

    def _add(self, kind: TagKind, code: str, markup: Markup | None, pair: int = 0) -> None:
        self._tags.append(Tag(self._length, kind, code, pair, str(len(self._tags))))
        self._markup.append(markup)


class DocumentFormat(Format):
    is_document = True

    def converted(self, document: Document, languages: LanguagePair, name: str) -> Document:
        """Lines of text and bilingual files may go to a text file of any name, but another kind of document may not."""
        is_document = any(PROSE in entry.flags for entry in document.entries[:1])
        return document if self.reads_as_lines and not is_document else super().converted(document, languages, name)


def whole_text(reader: TextReader) -> str:
    chunks, size = [], 0
    for chunk in reader:
        chunks.append(chunk)
        if (size := size + len(chunk)) > DOCUMENT_CHARACTERS:
            raise InputError(f"{reader.source.name} has over {DOCUMENT_CHARACTERS:,} characters. Split it.")
    return "".join(chunks)


def check_nesting(depth: int, file: InputFile) -> None:
    if depth > limits.INLINE_NESTING:
        raise InputError(f"{file.name}: its markup is nested over {limits.INLINE_NESTING} deep. Simplify it.")


def report_unwritten(file: InputFile, passage: Passage) -> None:
    place = f"line {passage.line}" if passage.line else repr(passage.segment.text[:40])
    logger.warning("%s, %s: the translation would change the markup, so the source stands.", file.name, place)
