"""Read the inline content of a Markdown block as a passage, and write its translation as Markdown again."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from markdown_it import MarkdownIt, rules_inline
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from tmgraft.core.files import limits
from tmgraft.formats.documents import html
from tmgraft.formats.documents.passages import Passage
from tmgraft.formats.segment import Segment

# What extensions and site generators put inside a line. CommonMark reads it as text, but it is no prose.
FOOTNOTE, TEMPLATE = (
    r"\[\^[^\s\[\]]{1,80}+\]",
    rf"{html.TEMPLATE}|\$\$[^$]{{1,500}}+\$\$|\$(?=\S)[^$\n]{{1,200}}+(?<=\S)\$(?!\w)",
)
EXTENSION = re.compile(rf"{FOOTNOTE}(?![(\[])|{TEMPLATE}")
SPECIAL = re.compile(r"[\\`*_\[\]<>&~!#]|^[-+=]|(?<=^\d)[.)]|(?<=^\d\d)[.)]|(?<=^\d{4})[.)]")
SIGN = re.compile(r"[^\w \t\n]|_")
RAW, TAIL = "raw", "tail"
NAMES = {"em": "em", "strong": "strong", "s": "del", "link": "a"}


class Mark(NamedTuple):
    """Markup as it is written. Emphasis `clings` to its words. The end of a link whose text is its `label` has that."""

    raw: str
    clings: bool = False
    label: str = ""


class Inline(NamedTuple):
    """`spellings` has the escapes and references by which the source writes some characters."""

    passage: Passage[Mark]
    spellings: dict[int, str]

    def written(self, translation: Segment, escapes_all: bool) -> list[tuple[str, bool]]:
        """Return the pieces of the translation as Markdown, each with whether it is text."""
        parts: list[tuple[str, bool]] = []
        after_opening = False
        for text, kind, mark in self.passage.pieces(translation):
            text = SPECIAL.sub(r"\\\g<0>", text) if escapes_all else text.translate(self.spellings)
            before, after = "", ""
            if after_opening and text.strip(" "):
                before, text = text[: len(text) - len(text.lstrip(" "))], text.lstrip(" ")
                parts.insert(-1, (before, True))
            if mark and mark.clings and kind == "close":
                after, text = text[len(text.rstrip(" ")) :], text.rstrip(" ")
            raw = "" if not mark else f"][{mark.label}]" if mark.label and text != mark.label else mark.raw
            parts += [(text, True), (raw, False), *[(after, True)] * bool(after)]
            after_opening = bool(mark and mark.clings and kind == "open")
        return parts


@cache
def markdown_parser() -> MarkdownIt:
    """CommonMark with GitHub's tables and strikethrough. Escapes stay tokens, and markup keeps its text."""
    parser = MarkdownIt("commonmark", {"maxNesting": limits.INLINE_NESTING}).enable(["table", "strikethrough"])
    parser.disable("text_join")
    rules = {"backticks": rules_inline.backtick, "autolink": rules_inline.autolink, "image": rules_inline.image}
    for name, rule in (rules | {"link": rules_inline.link, "newline": rules_inline.newline}).items():
        parser.inline.ruler.at(name, _recording(rule))
    parser.inline.ruler.before("escape", "extension", _extension)
    return parser


def _recording(rule: Callable[[StateInline, bool], bool]) -> Callable[[StateInline, bool], bool]:
    """markdown-it gives no positions within a line, so each rule notes on its last token what it has read."""

    def recorded(state: StateInline, silent: bool) -> bool:
        start, count, pending = state.pos, len(state.tokens), state.pending
        if not rule(state, silent):
            return False
        if not silent and len(state.tokens) > count:
            spaces = pending[len(pending.rstrip(" ")) :] if state.tokens[-1].type == "hardbreak" else ""
            state.tokens[-1].meta[RAW] = spaces + state.src[start : state.pos]
            if rule is rules_inline.link:
                end = state.md.helpers.parseLinkLabel(state, start, True)
                state.tokens[-1].meta[TAIL] = state.src[end : state.pos]
        return True

    return recorded


def _extension(state: StateInline, silent: bool) -> bool:
    if not (found := EXTENSION.match(state.src, state.pos, state.posMax)):
        return False
    if not silent:
        state.push("extension", "", 0).content = found[0]
    state.pos = found.end()
    return True


def read_inline(content: str, environment: dict[str, Any], line: int) -> Inline:
    tokens = markdown_parser().parseInline(content, environment)[0].children or []
    tags = [_html_tag(token) for token in tokens]
    ends = _nested_partners(tokens, tags)
    inline, closing, index = Inline(Passage(line), {}), set(ends.values()), 0
    passage = inline.passage
    while index < len(tokens):
        token, last = tokens[index], index
        if token.type == "text":
            passage.add_text(token.content.replace("\t", " "))
        elif token.type == "softbreak":
            passage.add_text(" ")
        elif token.type == "text_special" and SIGN.fullmatch(token.content):
            passage.add_text(token.content)
            inline.spellings[ord(token.content)] = token.markup
        elif token.type == "text_special" and token.content.strip(" \t\n"):
            passage.add_text(token.content)
        elif token.info == "auto" or (tags[index].is_kept and (index in ends or not tags[index].has_content)):
            last = index + 2 if token.info == "auto" else ends.get(index, index)
            inside = tokens[index : last + 1]
            raw = inside[-1].meta[RAW] if token.info == "auto" else "".join(_raws(inside))
            passage.add_kept(Mark(raw), "".join(one.content for one in inside if one.type == "text"))
        elif token.type in ("code_inline", "image") or (token.type == "extension" and token.content[0] != "["):
            passage.add_kept(Mark(_raw(token)), token.content * (token.type != "image"))
        elif token.nesting > 0 or index in ends:
            passage.open(NAMES.get(token.type.removesuffix("_open"), tags[index].name), _mark(token))
        elif token.nesting < 0 or index in closing:
            passage.close(_mark(token))
        elif token.type == "hardbreak" or (tags[index].name and tags[index].name != "wbr"):
            passage.add_break(Mark(_raw(token)))
        else:
            passage.add_lone(Mark(_raw(token)))
        index = last + 1
    return inline


def _html_tag(token: Token) -> html.Token:
    found = html.TOKEN.match(token.content) if token.type == "html_inline" else None
    return html.tag_token(found) if found else html.Token(0, "")


def _nested_partners(tokens: Sequence[Token], tags: Sequence[html.Token]) -> dict[int, int]:
    """The elements whose two tags lie within the same link or emphasis."""
    owners, unclosed = [], [-1]
    for index, token in enumerate(tokens):
        unclosed = unclosed[:-1] if token.nesting < 0 else unclosed
        owners.append(unclosed[-1])
        unclosed += [index] * (token.nesting > 0)
    return {start: end for start, end in html.partners(tags).items() if owners[start] == owners[end]}


def _mark(token: Token) -> Mark:
    is_own_label = token.meta.get(TAIL) in ("]", "][]")
    label = token.meta[RAW][1 : -len(token.meta[TAIL])] if is_own_label else ""
    return Mark(_raw(token), token.tag in ("em", "strong", "s"), label)


def _raws(tokens: Sequence[Token]) -> Iterator[str]:
    is_in_autolink = False
    for token in tokens:
        is_in_autolink = token.nesting > 0 if token.info == "auto" else is_in_autolink
        yield "" if is_in_autolink else _raw(token)


def _raw(token: Token) -> str:
    if token.type == "link_open":
        return "["
    is_escape = token.type == "hardbreak" and RAW not in token.meta
    return "\\\n" if is_escape else token.meta.get(TAIL) or token.meta.get(RAW) or token.markup or token.content
