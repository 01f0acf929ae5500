"""The one place where a user's bytes become text.

A byte-order mark or the pattern of UTF-16 is trusted first, then bytes that are valid UTF-8, then the user's choice,
then what the file declares. Only XML and tables fall back to a code page, and say so; other files are refused.
"""

import codecs
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from tmgraft.core.errors import InputError
from tmgraft.core.files import limits
from tmgraft.core.files.code_pages import WESTERN, code_page_for
from tmgraft.core.files.sources import Source

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
BINARY_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"SQLite format 3\0", b"%PDF-", b"\xde\x12\x04\x95")
XML_START = re.compile(rb"\s*<(?:[?!]|(?:\w+:)?(?:tmx|xliff|martif|tbx))")
XML_DECLARATION = re.compile(rb"""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")
PO_DECLARATION = re.compile(rb'(?m)^(?:msgstr )?"[^"]*Content-Type:[^"]*charset=([\w.:-]+)')
DECLARATION_BYTES = 1 << 16
# Bytes that the encoding does not have are decoded as lone surrogates, then mended or refused.
ESCAPING = "surrogateescape"
STRAY_BYTES = re.compile("[\udc80-\udcff]+")
# Western text seldom has more accented letters in a row; other scripts do all the time.
LONGEST_WESTERN_RUN = 3
# Even with its quotation marks and fixed spaces, it does not have a run as long as this.
NOT_WESTERN = re.compile(rb"[\x80-\xff]{8}")


class TextReader:
    """Iterates over a source's text in chunks. Afterwards `encoding` and `marked` say how to write it back.

    `declared` is the encoding that the file claims, and `languages` suggest the code page of XML whose claim is false.
    They do so too if the file `is_table`, since spreadsheet programs save tables in a code page without naming it.
    """

    def __init__(
        self,
        source: Source,
        counts: Counter[str] | None = None,
        encoding: str | None = None,
        languages: Sequence[str] = (),
        is_table: bool = False,
    ) -> None:
        self.source = source
        self.counts = Counter[str]() if counts is None else counts
        self.encoding = "utf-8"
        self.declared: str | None = None
        self.marked = False
        self._chosen = encoding and codec_named(encoding)
        if encoding and not self._chosen:
            raise InputError(f"{source.name}: unknown encoding {encoding!r}. Use a name such as utf-8 or cp1252.")
        self._languages, self._is_table = languages, is_table
        self._is_xml = False
        self._line = 1

    def __iter__(self) -> Iterator[str]:
        chunks = self.source.chunks()
        head = next(chunks, b"")
        if head.startswith(BINARY_MARKS):
            raise InputError(f"{self.source.name} is a binary file. Export it as TMX, XLIFF, PO, CSV or text.")
        mark = next((mark for mark in MARKS if head.startswith(mark)), b"")
        self.marked, head = bool(mark), head[len(mark) :]
        self._is_xml = bool(XML_START.match(head[:DECLARATION_BYTES].replace(b"\0", b"")))
        certain = MARKS.get(mark) or _wide_encoding(head) or (self._chosen if _is_wide(self._chosen) else None)
        self.encoding = certain or self._chosen or self._read_declaration(head)
        decoder = None
        for chunk in chain([head], chunks, [b""]):
            if decoder is None and (certain or not chunk.isascii() or b"\x1b" in chunk):
                self.encoding = certain or self._borne_out_by(chunk)
                keep_halves = self._is_xml and _is_wide(self.encoding)  # of surrogate pairs, for the XML repairs
                decoder = codecs.getincrementaldecoder(self.encoding)("surrogatepass" if keep_halves else ESCAPING)
            try:
                text = decoder.decode(chunk, final=not chunk) if decoder else chunk.decode("ascii")
            except UnicodeDecodeError:
                raise self._undecodable(self._line) from None
            yield self._mend(text) if decoder and decoder.errors == ESCAPING else text
            self._line += text.count("\n")

    def again(self) -> TextReader:
        """A reader of the same text, which leaves this one and its counts as they are."""
        return TextReader(self.source, None, self._chosen, self._languages, self._is_table)

    def encode(self, text: str, errors: str = "strict", is_start: bool = True) -> bytes:
        return ("\ufeff" * (self.marked and is_start) + text).encode(self.encoding, errors)

    def _read_declaration(self, head: bytes) -> str:
        found = (XML_DECLARATION if self._is_xml else PO_DECLARATION).search(head[:DECLARATION_BYTES])
        if not found or found[1] == b"CHARSET":
            return "utf-8"
        name = codec_named(found[1].decode())
        if name is None or _is_wide(name):
            self.counts[f"files that falsely declare the encoding {found[1].decode()}"] += 1
            return "utf-8"
        self.declared = name
        return WESTERN if self._is_xml and name == "iso8859-1" else "utf-8" if name == "ascii" else name

    def _borne_out_by(self, chunk: bytes) -> str:
        """The encoding, in the light of the first chunk that is not ASCII."""
        text = codecs.getincrementaldecoder("utf-8")(ESCAPING).decode(chunk)
        stray = sum(map(len, STRAY_BYTES.findall(text)))
        sound = len(text) - stray - len(text.encode("ascii", "ignore"))
        if sound and not stray:
            if self.encoding != "utf-8" and not self._chosen:
                self.counts[f"files that declare {self.declared} but are UTF-8"] += 1
            return "utf-8"
        page = code_page_for(self._languages)
        may_guess = self._is_xml or (self._is_table and not self._chosen)
        if page == WESTERN and (self._is_xml or NOT_WESTERN.search(chunk)):
            may_guess = False  # Western bytes in XML are mended one by one
        if may_guess and self.encoding == "utf-8" and stray > sound:
            self.counts[f"files that are not UTF-8, read as {page} (a guess)"] += 1
            return page
        return self.encoding

    def _mend(self, text: str) -> str:
        def as_western(stray: re.Match[str]) -> str:
            if not self._is_xml or self.encoding not in ("utf-8", WESTERN) or len(stray[0]) > LONGEST_WESTERN_RUN:
                raise self._undecodable(self._line + text.count("\n", 0, stray.start()))
            self.counts[f"characters that are not {self.encoding}, read as Windows-1252"] += len(stray[0])
            return western_text(stray[0])

        try:
            text.encode()  # which is far quicker than the search, and fails on just what that finds
        except UnicodeEncodeError:
            return STRAY_BYTES.sub(as_western, text)
        return text

    def _undecodable(self, line: int) -> InputError:
        return InputError(
            f"{self.source.name}, line {line}: the encoding is not {self.encoding}. Save the file as UTF-8, "
            "or name its encoding (--encoding cp1252; in a build, --set input.encoding=cp1252)."
        )


def read_text(source: Source, encoding: str | None = None) -> str:
    return "".join(TextReader(source, encoding=encoding))


def read_lines(source: Source, encoding: str | None = None) -> Iterator[str]:
    """Lines without their ends. LF and CRLF end a line; a lone CR does so only in a file without LF."""
    return chain.from_iterable(read_line_batches(source, encoding))


def read_line_batches(source: Source, encoding: str | None = None) -> Iterator[list[str]]:
    """The lines that each chunk of the source completes."""
    return line_batches(TextReader(source, encoding=encoding))


def line_batches(reader: TextReader) -> Iterator[list[str]]:
    pending, number, ends = "", 0, None
    for chunk in reader:
        ends = ends or ("\n" if "\n" in chunk else "\r" if "\r" in chunk[:-1] else None)
        *lines, pending = (pending + chunk).split(ends or "\n")
        lines = [line.rstrip("\r") for line in lines]
        if max(map(len, [*lines, pending])) > limits.SEGMENT_CHARACTERS:
            for place, line in enumerate([*lines, pending.removesuffix("\r")], start=number + 1):
                check_length(line, f"{reader.source.name}, line {place}")
        number += len(lines)
        yield lines
    if pending := pending.removesuffix("\x1a"):
        yield [pending.rstrip("\r")]


def check_length(text: str, place: str) -> None:
    if len(text) > limits.SEGMENT_CHARACTERS:
        raise InputError(f"{place}: over {limits.SEGMENT_CHARACTERS:,} characters. Split it.")


def western_text(stray: str) -> str:
    return "".join(bytes([byte]).decode(WESTERN, "ignore") or chr(byte) for byte in stray.encode("ascii", ESCAPING))


def codec_named(name: str) -> str | None:
    try:
        "".encode(name)
    except LookupError, UnicodeError:
        return None
    return codecs.lookup(name).name


def _is_wide(encoding: str | None) -> bool:
    return (encoding or "").startswith(("utf-16", "utf-32"))


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 without a byte-order mark shows as a zero in every other byte."""
    sample = head[:400]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= max(len(sample) // 8, 1):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"
