"""The one place where a user's bytes become text.

A byte-order mark or the pattern of UTF-16 is trusted first, then the user's choice, then bytes that are valid UTF-8,
then what the file declares. Only XML falls back to Windows-1252; elsewhere a code page is too uncertain to guess.
"""

import codecs
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain

from tmgraft.errors import InputError
from tmgraft.formats import limits
from tmgraft.formats.sources import Source

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
DECLARATION = re.compile(rb"""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)|"Content-Type:[^"]*charset=([\w.:-]+)""")
STRAY_BYTES = re.compile("[\udc80-\udcff]+")
# Western text seldom has more accented letters in a row; other scripts do all the time.
LONGEST_WESTERN_RUN = 3


class TextReader:
    """Iterates over a source's text in chunks. Afterwards `encoding` and `marked` say how to write it back."""

    def __init__(self, source: Source, counts: Counter[str] | None = None, encoding: str | None = None) -> None:
        self.source = source
        self.counts = Counter[str]() if counts is None else counts
        self.chosen = encoding and _codec(encoding, source.name)
        self.encoding = "utf-8"
        self.marked = False
        self.line = 1

    def __iter__(self) -> Iterator[str]:
        chunks = self.source.chunks()
        head = next(chunks, b"")
        if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"SQLite format")):
            raise InputError(f"{self.source.name} is a binary file. Export it as TMX, XLIFF, PO, CSV or text.")
        mark = next((mark for mark in MARKS if head.startswith(mark)), b"")
        self.marked, head = bool(mark), head[len(mark) :]
        certain = MARKS.get(mark) or _wide_encoding(head) or self.chosen
        declared = None if certain else self._declared(head)
        self.encoding = certain or declared or "utf-8"
        decoder = None
        for chunk in chain([head], chunks, [b""]):
            if decoder is None and (certain or not chunk.isascii() or b"\x1b" in chunk):
                if declared and declared != "utf-8" and not chunk.isascii() and _is_utf8(chunk):
                    self.counts[f"files that declare {declared} but are UTF-8"] += 1
                    self.encoding = "utf-8"
                decoder = codecs.getincrementaldecoder(self.encoding)("surrogateescape")
            try:
                text = decoder.decode(chunk, final=not chunk) if decoder else chunk.decode("ascii")
            except UnicodeDecodeError:
                raise self._undecodable(self.line) from None
            yield self._mend(text, head.lstrip().startswith(b"<"))
            self.line += text.count("\n")

    def encode(self, text: str, errors: str = "strict") -> bytes:
        return ("\ufeff" * self.marked + text).encode(self.encoding, errors)

    def _declared(self, head: bytes) -> str | None:
        found = DECLARATION.search(head[:8192])
        if not found or found[2] == b"CHARSET":
            return None
        name = _codec((found[1] or found[2]).decode(), self.source.name)
        if name.startswith(("utf-16", "utf-32")):
            self.counts[f"files that declare {name} but hold 8-bit text"] += 1
            return None
        return {"iso8859-1": "cp1252" if found[1] else name, "ascii": "utf-8"}.get(name, name)

    def _mend(self, text: str, is_xml: bool) -> str:
        def as_western(stray: re.Match[str]) -> str:
            if not is_xml or self.encoding not in ("utf-8", "cp1252") or len(stray[0]) > LONGEST_WESTERN_RUN:
                raise self._undecodable(self.line + text.count("\n", 0, stray.start()))
            self.counts[f"characters that are not {self.encoding}, read as Windows-1252"] += len(stray[0])
            raw = stray[0].encode("ascii", "surrogateescape")
            return "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in raw)

        return STRAY_BYTES.sub(as_western, text)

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
    pending, number, ends = "", 0, None
    for chunk in TextReader(source, encoding=encoding):
        ends = ends or ("\n" if "\n" in chunk else "\r" if "\r" in chunk[:-1] else None)
        *lines, pending = (pending + chunk).split(ends or "\n")
        number += len(lines)
        yield [line.rstrip("\r") for line in lines]
        if len(pending) > limits.SEGMENT_CHARACTERS:
            raise InputError(f"{source.name}, line {number + 1}: over {limits.SEGMENT_CHARACTERS:,} characters long.")
    if pending := pending.removesuffix("\x1a"):
        yield [pending.rstrip("\r")]


def _codec(name: str, file: str) -> str:
    try:
        "".encode(name)
        return codecs.lookup(name).name
    except LookupError:
        raise InputError(f"{file}: unknown encoding {name!r}. Use a name such as utf-8 or cp1252.") from None


def _wide_encoding(head: bytes) -> str | None:
    even, odd = head[:400:2].count(0), head[1:400:2].count(0)
    if max(even, odd) <= len(head[:400]) // 8:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_utf8(chunk: bytes) -> bool:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(chunk)
    except UnicodeDecodeError:
        return False
    return True
