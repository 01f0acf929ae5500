"""A Markdown page. Its prose is replaced in place, and the result is parsed again to check its structure."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, zip_longest
from typing import Any, NamedTuple

from markdown_it.token import Token

from tmgraft.formats.documents import html
from tmgraft.formats.documents.markdown_inline import Inline, markdown_parser, read_inline
from tmgraft.formats.documents.passages import DocumentFormat, Passage, check_nesting, report_unwritten, whole_text
from tmgraft.formats.documents.suffixes import MARKDOWN_SUFFIXES
from tmgraft.formats.entries import Document
from tmgraft.formats.format import InputFile
from tmgraft.formats.hints import Notes
from tmgraft.formats.segment import Segment

LINE = re.compile(r"[^\r\n]*+(?:\r\n|\r|\n)|[^\r\n]++")
FRONT_MATTER = re.compile(
    r"""(?:---[ \t]*+[\r\n](?=\s*+(?:#[^\r\n]*+\s++)*+["']?[\w.$-][\w .$-]*+["']?:)(?s:.*?)[\r\n](?:---|\.\.\.)"""
    r"|\+\+\+[ \t]*+[\r\n](?s:.*?)[\r\n]\+\+\+)[ \t]*+(?:\r\n?|\n|\Z)"
)
# Extensions that CommonMark reads as a paragraph's text: a whole line, its start, or its end.
OWN_LINE = re.compile(r"(?:\[![\w-]++\]|\[\[?_?(?:TOC|toc)_?\]\]?|(?::::|!!!|\?\?\?|=== |--8<--).*+|\{[%{:].*\})\s*+")
LINE_START = re.compile(r"\[[ xX]\] ++|\[\^[^\s\[\]]++\]: ++|: ++|\[![\w-]++\][+-]? ++")
LINE_END = re.compile(r"(?<! ) ++\{[#:.][^{}]*+\}\Z")
MATHS = "$$"
# A line that starts with a letter cannot be taken for the start of a block.
SAFE_SPACE = re.compile(r"(?<=[^\s\\]) (?=[^\W\d_])")
NARROWEST = 72


class Block(NamedTuple):
    """Characters `start:stop` of the page are a passage. Its further lines start with `prefix`, and end by `width`."""

    start: int
    stop: int
    inline: Inline | html.Stretch
    owner: int
    prefix: str = ""
    width: int = 0
    is_cell: bool = False

    @property
    def passage(self) -> Passage:
        return self.inline.passage

    def written(self, translation: Segment, escapes_all: bool, line_end: str) -> str:
        if isinstance(self.inline, html.Stretch):
            return self.inline.written(translation)
        parts = self.inline.written(translation, escapes_all)
        text = (_wrapped(parts, self.width) if self.width else "".join(text for text, _ in parts)).strip(" ")
        return text.replace("|", "\\|") if self.is_cell else text.replace("\n", line_end + self.prefix)


class MarkdownDocument(Document):
    holds_notes = False

    def __init__(self, file: InputFile) -> None:
        self._file, self._reader = file, file.reader()
        text = whole_text(self._reader)
        self._front = found[0] if (found := FRONT_MATTER.match(text)) else ""
        self._text, environment = text[len(self._front) :], dict[str, Any]()
        tokens = markdown_parser().parse(self._text, environment)
        check_nesting(max((token.level + 2 for token in tokens), default=0), file)
        self._structure = _structure(tokens)
        blocks = _blocks(self._text, tokens, environment, self._front.count("\n") + 1)
        self._blocks = [block for block in blocks if block.passage.has_prose]
        self.entries = [block.passage.entry(file.name) for block in self._blocks]

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        """A translation that changes the structure is written again with every sign escaped, and then left out."""
        pairs = enumerate(zip(self._blocks, translations, strict=True))
        changed = {n: new for n, (block, new) in pairs if new is not None and block.passage.is_changed_by(new)}
        sound = {n: new for n, new in changed.items() if self._blocks[n].passage.has_tags_of(new)}
        escaped = set[int]()
        while faulty := self._faulty(text := self._spliced(sound, escaped), sound):
            sound = {n: new for n, new in sound.items() if n not in faulty or n not in escaped}
            escaped |= faulty
        for number in sorted(changed.keys() - sound.keys()):
            report_unwritten(self._file, self._blocks[number].passage)
        return self._reader.encode(self._front + text, "xmlcharrefreplace")

    def _spliced(self, translations: dict[int, Segment], escaped: set[int]) -> str:
        parts, position, line_end = [], 0, "\r\n" if "\r\n" in self._text else "\n"
        for number, translation in translations.items():
            block = self._blocks[number]
            parts += [self._text[position : block.start], block.written(translation, number in escaped, line_end)]
            position = block.stop
        return "".join(parts) + self._text[position:]

    def _faulty(self, text: str, written: dict[int, Segment]) -> set[int]:
        """The blocks whose inline markup has changed, and the first that has changed the blocks round it."""
        owners, faulty = set[int](), set[int]()
        found = _structure(markdown_parser().parse(text)) if written else self._structure
        for index, (ours, theirs) in enumerate(zip_longest(self._structure, found, fillvalue=("", [""]))):
            if ours[0] != theirs[0]:
                # A block's own tokens start just before its content.
                before = [number for number in written if self._blocks[number].owner <= index + 1]
                faulty = set(before[-1:] or list(written)[:1])
                break
            owners |= {index} if ours != theirs else set()
        return faulty | {number for number in written if self._blocks[number].owner in owners}


class Markdown(DocumentFormat):
    title, suffixes, reads_as_lines = "Markdown", MARKDOWN_SUFFIXES, True

    def parts(self, file: InputFile) -> list[Document]:
        return [MarkdownDocument(file)]


def _structure(tokens: Sequence[Token]) -> list[tuple[str, list[str]]]:
    """All of each token but its prose, and the same of the tokens inside it, in any order."""

    def described(token: Token) -> str:
        content = [] if token.type in ("inline", "html_block") else token.content.split()
        return f"{token.type} {token.markup} {token.attrs} {content}"

    prose = ("text", "text_special", "softbreak")
    return [
        (described(token), sorted(described(one) for one in token.children or () if one.type not in prose))
        for token in tokens
    ]


def _blocks(text: str, tokens: Sequence[Token], environment: dict[str, Any], first_line: int) -> Iterator[Block]:
    lines = LINE.findall(text)
    starts, done = list(accumulate(map(len, lines), initial=0)), 0
    for owner, token in enumerate(tokens):
        first, last = token.map or (0, 0)
        if token.type == "html_block" and not token.level:
            start = starts[first]
            for one in html.stretches_of(text[start : starts[last]], first_line + first):
                yield Block(start + one.start, start + one.stop, one, owner)
        elif token.type == "inline" and tokens[owner - 1].type in ("th_open", "td_open"):
            raw = token.content.replace("|", "\\|")
            if (start := text.find(raw, max(done, starts[first]), starts[first + 1])) >= 0:
                inline = read_inline(token.content, environment, first_line + first)
                yield Block(start, done := start + len(raw), inline, owner, is_cell=True)
        elif token.type == "inline":
            places = []
            for number, own in enumerate(token.content.split("\n"), start=first):
                content = own.lstrip(" \t")
                column = lines[number].replace("\0", "\ufffd").rfind(content)
                places.append(_Line(first_line + number, starts[number] + column, content, lines[number][:column]))
            for run in _runs(places):
                inline = read_inline("\n".join(one.content for one in run), environment, run[0].number)
                is_wrapped = any(not one.content.endswith(("  ", "\\")) for one in run[:-1])
                width = max(NARROWEST, *(len(one.content) for one in run)) * is_wrapped
                stop = run[-1].start + len(run[-1].content)
                yield Block(run[0].start, stop, inline, owner, run[-1].prefix, width)


class _Line(NamedTuple):
    """The content of one line of a block, where it starts in the page, and what stands before it."""

    number: int
    start: int
    content: str
    prefix: str


def _runs(lines: Sequence[_Line]) -> Iterator[list[_Line]]:
    """The runs of a block's lines that are prose, without the marks of extensions at their edges."""
    numbered, number, is_maths = [], 0, False
    for line in lines:
        is_own = is_maths or line.content.strip() == MATHS or OWN_LINE.fullmatch(line.content)
        is_maths ^= line.content.strip() == MATHS
        mark = None if is_own else LINE_START.match(line.content)
        number += bool(is_own or mark)
        if mark:
            line = line._replace(start=line.start + mark.end(), content=line.content[mark.end() :])
        numbered += [] if is_own else [(number, line)]
    for _, group in groupby(numbered, key=lambda one: one[0]):
        *run, last = (line for _, line in group)
        yield [*run, last._replace(content=LINE_END.sub("", last.content).rstrip(" \t"))]


def _wrapped(parts: Sequence[tuple[str, bool]], width: int) -> str:
    """Break a paragraph's lines at spaces in its text."""
    words = [""]
    for text, is_text in parts:
        first, *rest = SAFE_SPACE.split(words[-1][-1:] + text) if is_text else [words[-1][-1:] + text]
        words[-1:] = [words[-1][:-1] + first, *rest]
    result, column = [words[0]], len(words[0].rpartition("\n")[2])
    for word in words[1:]:
        gap = "\n" if column + 1 + len(word.partition("\n")[0]) > width else " "
        result += [gap, word]
        column = len((gap + word).rpartition("\n")[2]) + column * ("\n" not in gap + word)
    return "".join(result)
