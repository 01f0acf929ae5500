"""An HTML page. Its prose is replaced in place, and every other byte stays (WHATWG HTML, sections 13.1 and 3.2.6.3)."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from html import unescape
from typing import NamedTuple

from tmgraft.core.files.decoding import TextReader, codec_named
from tmgraft.formats.documents.passages import DocumentFormat, Passage, report_unwritten, whole_text
from tmgraft.formats.entries import Document
from tmgraft.formats.format import InputFile
from tmgraft.formats.hints import Notes
from tmgraft.formats.segment import Segment
from tmgraft.formats.xml.parsing import root_name

# Templates are HTML too. Their expressions and statements may hold any sign.
TEMPLATE = r"\{\{(?:[^{}]|\{[^{}]*+\}){0,500}+\}\}|\{%[^{}]{0,500}?%\}|\{#[^{}]{0,500}?#\}"
TOKEN = re.compile(
    rf"<!--(?:-?>|.*?(?:--!?>|\Z))|<!\[CDATA\[.*?(?:]]>|\Z)|<\?(?:php|=).*?(?:\?>|\Z)|<%.*?(?:%>|\Z)|<[!?][^>]*+>?"
    rf"|<(?P<end>/?)(?P<name>[A-Za-z][^\s/>]*+)(?:[^>=]++|=\s*+(?:\"[^\"]*+\"|'[^']*+')?)*+>?|{TEMPLATE}",
    re.DOTALL,
)
EXPRESSION = re.compile(r"\{\{(?![#/^]|-? ?(?:if|else|end|range|with)\b)|<%=|<\?=")
VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source", "track", "wbr"}
INLINE = {
    *("a", "abbr", "acronym", "b", "bdi", "bdo", "big", "cite", "data", "del", "dfn", "em", "font", "i", "ins", "kbd"),
    *("label", "mark", "nobr", "q", "s", "small", "span", "strike", "strong", "sub", "sup", "time", "u", "wbr"),
}
# These stand in a sentence as a word does, and their content is no prose.
KEPT_INLINE = {"code", "samp", "tt", "var", "svg", "math", "img", "input", "ruby"}
KEPT_BLOCKS = {"pre", "listing"}
RAW_TEXT = {"script", "style", "textarea", "xmp", "iframe", "noembed", "noframes"}
# Another of the same name ends one of these.
IMPLIED_END = {"p", "li", "dt", "dd", "td", "th", "tr", "option"}
ATTRIBUTE = re.compile(r"""([^\s=/<>"']++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|([^\s>]*+)))?""")
REFERENCE = re.compile(r"&#?\w{1,32};")
CHARSET = re.compile(r"""(?i)<meta\s[^<>]*?charset\s*=\s*["']?\s*([\w-]+)|<\?xml[^<>]*?encoding=["']([\w-]+)""")
# A file with one of these names that holds a page is a failed download, and is refused as one.
BILINGUAL = (".tmx", ".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff", ".tbx", ".po")
WHITE_SPACE = " \t\r\n\f"


class Token(NamedTuple):
    """Text, or markup. `name` is an element's, and is empty for text, comments and the tags of a template."""

    start: int
    raw: str
    is_text: bool = False
    name: str = ""
    is_end: bool = False

    @property
    def has_content(self) -> bool:
        return bool(self.name) and not self.is_end and self.name not in VOID and not self.raw.endswith("/>")

    @property
    def is_translated(self) -> bool | None:
        """What a start tag says of its content, if anything."""
        if "translate" not in self.raw.lower():
            return None
        given = {one[1].lower(): one[2] or one[3] or one[4] or "" for one in ATTRIBUTE.finditer(self.raw)}
        if "notranslate" in given.get("class", "").split():
            return False
        return given["translate"].lower() != "no" if "translate" in given else None

    @property
    def is_kept(self) -> bool:
        return not self.is_end and (self.name in KEPT_INLINE or (self.name in INLINE and self.is_translated is False))


class Stretch(NamedTuple):
    """Characters `start:stop` of a page are a passage. `spellings` has the references that it writes characters as."""

    start: int
    stop: int
    passage: Passage[str]
    spellings: dict[int, str]

    def written(self, translation: Segment) -> str:
        pieces = self.passage.pieces(translation)
        return "".join(text.translate(self.spellings) + (markup or "") for text, _, markup in pieces)


class HtmlDocument(Document):
    holds_notes = False

    def __init__(self, file: InputFile, reader: TextReader, text: str, is_ascii: bool) -> None:
        """In a page that `is_ascii`, other characters are written as references."""
        self._file, self._reader, self._text, self._is_ascii = file, reader, text, is_ascii
        self._stretches = list(stretches_of(text))
        self.entries = [one.passage.entry(file.name) for one in self._stretches]

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        parts, position = [], 0
        for stretch, translation in zip(self._stretches, translations, strict=True):
            if translation is None or not stretch.passage.is_changed_by(translation):
                continue
            if stretch.passage.has_tags_of(translation):
                parts += [self._text[position : stretch.start], stretch.written(translation)]
                position = stretch.stop
            else:
                report_unwritten(self._file, stretch.passage)
        text = "".join(parts) + self._text[position:]
        return (
            text.encode("ascii", "xmlcharrefreplace")
            if self._is_ascii
            else self._reader.encode(text, "xmlcharrefreplace")
        )


class Html(DocumentFormat):
    title, suffixes, reads_as_lines = "HTML", (".html", ".htm", ".xhtml"), True

    def recognises(self, file: InputFile) -> bool:
        is_page = (root_name(file.head) or "").lower() == "html" or file.head.lstrip()[:14].lower() == "<!doctype html"
        return file.source.suffix in self.suffixes or (is_page and file.source.suffix not in (".txt", *BILINGUAL))

    def parts(self, file: InputFile) -> list[Document]:
        declared = (found := CHARSET.search(file.head)) and codec_named(found[1] or found[2])
        is_narrow = declared and not declared.startswith(("utf", "ascii"))
        page = ("cp1252" if declared == "iso8859-1" else declared) if is_narrow else None  # as browsers read it
        text = whole_text(reader := TextReader(file.source, file.counts, file.encoding or page))
        is_ascii = (
            text.isascii() and declared != "utf-8" and not reader.marked and not reader.encoding.startswith("utf-16")
        )
        return [HtmlDocument(file, reader, text, is_ascii)]


def tokens_of(text: str) -> Iterator[Token]:
    """The content of a script or a style is skipped."""
    position = 0
    while found := TOKEN.search(text, position):
        if position < found.start():
            yield Token(position, text[position : found.start()], is_text=True)
        yield (token := tag_token(found))
        position = found.end()
        if token.name in RAW_TEXT and token.has_content:
            end = re.compile(rf"(?i)</{token.name}[\s/>]|\Z").search(text, position)
            position = end.start() if end else position
    if position < len(text):
        yield Token(position, text[position:], is_text=True)


def tag_token(found: re.Match[str]) -> Token:
    return Token(found.start(), found[0], False, (found["name"] or "").lower(), bool(found["end"]))


def stretches_of(text: str, first_line: int = 1) -> Iterator[Stretch]:
    line, position = first_line, 0
    for run in _runs(text):
        line, position = line + text.count("\n", position, run[0].start), run[0].start
        if (stretch := _stretch(run, line)).passage.has_prose:
            yield stretch


def partners(tokens: Sequence[Token]) -> dict[int, int]:
    """The index of the end tag of each element that is properly closed, by that of its start tag."""
    found, unclosed, names = {}, list[int](), Counter[str]()
    for index, token in enumerate(tokens):
        if token.has_content:
            unclosed.append(index)
            names[token.name] += 1
        while token.is_end and names[token.name]:
            names[name := tokens[opening := unclosed.pop()].name] -= 1
            if name == token.name:
                found[opening] = index
                break
    return found


def _runs(text: str) -> Iterator[list[Token]]:
    """The runs of text and inline markup between the tags of blocks, where translation is not switched off."""
    run, blocks, names = list[Token](), [("", True)], Counter[str]()
    kept_name, kept_depth = "", 0
    for token in tokens_of(text):
        is_foreign = kept_depth > 0 and kept_name in ("svg", "math", "ruby")  # their own elements are no blocks
        if kept_depth and token.name == kept_name:
            kept_depth += token.has_content - token.is_end
        elif not kept_depth and token.is_kept and token.has_content:
            kept_name, kept_depth = token.name, 1
        if not token.name or token.name == "br" or token.name in INLINE or token.name in KEPT_INLINE or is_foreign:
            run.append(token)
            continue
        yield from filter(None, [_trimmed(run)] * blocks[-1][1])
        run, kept_depth = [], 0
        ends_another = token.is_end or (token.name in IMPLIED_END and blocks[-1][0] == token.name)
        while ends_another and names[token.name]:
            names[name := blocks.pop()[0]] -= 1
            ends_another = name != token.name
        if token.has_content:
            own = False if token.name in KEPT_BLOCKS else token.is_translated
            blocks.append((token.name, blocks[-1][1] if own is None else own))
            names[token.name] += 1
    yield from filter(None, [_trimmed(run)] * blocks[-1][1])


def _trimmed(run: list[Token]) -> list[Token]:
    """Leave out the white space at the edges, and the elements that go round all the rest."""
    ends, first, last = partners(run), 0, len(run) - 1
    while first <= last:
        if not run[first].raw.strip(WHITE_SPACE):
            first += 1
        elif not run[last].raw.strip(WHITE_SPACE):
            last -= 1
        elif ends.get(first) == last and not run[first].is_kept:
            first, last = first + 1, last - 1
        else:
            raw = run[first].raw.lstrip(WHITE_SPACE)
            run[first] = run[first]._replace(start=run[first].start + len(run[first].raw) - len(raw), raw=raw)
            run[last] = run[last]._replace(raw=run[last].raw.rstrip(WHITE_SPACE))
            break
    return run[first : last + 1]


def _stretch(run: list[Token], line: int) -> Stretch:
    passage, ends, index = Passage[str](line), partners(run), 0
    closing, spellings = set(ends.values()), {ord("&"): "&amp;", ord("<"): "&lt;"}
    while index < len(run):
        token, last = run[index], index
        if token.is_text:
            passage.add_folded(unescape(token.raw))
            spellings |= {ord(sign): one for one in REFERENCE.findall(token.raw) if len(sign := unescape(one)) == 1}
        elif token.is_kept or EXPRESSION.match(token.raw):
            last = ends.get(index, len(run) - 1 if token.has_content else index)
            inside = run[index : last + 1]
            shown = "".join(unescape(one.raw) for one in inside if one.is_text or not one.name)
            passage.add_kept("".join(one.raw for one in inside), shown)
        elif index in ends:
            passage.open(token.name, token.raw)
        elif index in closing:
            passage.close(token.raw)
        elif token.raw.startswith("<!--") or token.name == "wbr":
            passage.add_lone(token.raw)
        else:  # a line break, a template's statement, or half of an element that reaches out of the run
            following = "".join(one.raw for one in run[index + 1 : index + 2] if one.is_text)
            passage.add_break(token.raw + following[: len(following) - len(following.lstrip(WHITE_SPACE))])
        index = last + 1
    # A reference for white space or a letter stood for that one place, not for every such character.
    spellings = {
        code: one
        for code, one in spellings.items()
        if not (chr(code).isascii() and (chr(code).isalnum() or chr(code).isspace()))
    }
    return Stretch(run[0].start, run[-1].start + len(run[-1].raw), passage, spellings)
