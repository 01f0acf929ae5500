"""HTML and XML as text: elements, comments and character references (WHATWG HTML, section 13.1)."""

import re
from collections.abc import Iterator
from html import unescape

from tmgraft.text.syntax.constructs import Construct, Kind, Phase, Scan, Syntax, each

ATTRIBUTE = r"""(?:\s++|(?<=["']))[\w:.@-]++(?:\s*+=\s*+(?:"[^"]*+"|'[^']*+'|[^\s"'<>]++))?+"""
ELEMENT = re.compile(rf"<(/?)([A-Za-z][\w:.-]*+)((?:{ATTRIBUTE})*+)\s*+(/?)>")
# Without a partner or an attribute's value, only these count as markup: `<name>` and `<Enter>` are text.
LONE_NAMES = re.compile(r"(?i:br|hr|p|li|wbr)|[a-z]\d+|[abiu]|em|strong|span|div|img|kbd|su[bp]|[odu]l|d[dt]|t[dhrt]")
COMMENT = re.compile(r"<!--(?:.*?-->|.*)|<!\[CDATA\[(?:.*?]]>|.*)|<!DOCTYPE[^<>]*+>|<\?[a-z][^<>]*+>", re.DOTALL)
REFERENCE = re.compile(r"&(?:[A-Za-z][\w.-]{0,40}|#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6});")
# A tag that is shown to the reader, as in `&lt;br&gt;`.
SHOWN_TAG = re.compile(r"&lt;/?[A-Za-z][\w:.-]{0,40}+(?: ?/| [\w:-]{1,40}+=(?:[^&<>]|&quot;){1,200}+)?&gt;")
# As a word it could lose the space after it, and so start a tag.
LESS_THAN = re.compile(r"<(?=\s)")
# A browser takes this for the start of a tag, whether or not one follows.
TAG_START = re.compile(r"<[A-Za-z/!?]")
# Read as their characters, these would look like markup to whatever sees the text next.
NOT_DECODED = "<>{}%$`*_[]\\\ufffd"


def elements(scan: Scan) -> Iterator[Construct]:
    found = list(ELEMENT.finditer(scan.text))
    unclosed: dict[str, list[re.Match[str]]] = {}
    paired = set()
    for element in found:
        closes, name, empty = element[1], element[2].lower(), element[4]
        if closes and unclosed.get(name):
            opening = unclosed[name].pop()
            paired |= {opening.start(), element.start()}
            yield Construct(Kind.MARKUP, opening.start(), element.end(), (opening.end(), element.start()))
        elif not closes and not empty:
            unclosed.setdefault(name, []).append(element)
    for element in found:
        closes, name, attributes, empty = element.groups()
        if element.start() not in paired and (closes or empty or "=" in attributes or LONE_NAMES.fullmatch(name)):
            yield Construct(Kind.MARKUP, *element.span())


def _comments(scan: Scan) -> Iterator[Construct]:
    for comment in each(Kind.MARKUP, COMMENT, scan.text):
        is_closed = scan.text[comment.stop - 1] == ">"
        yield comment if is_closed else comment._replace(kind=Kind.MALFORMED, value="A comment is not closed.")


def _references(scan: Scan) -> Iterator[Construct]:
    """One that HTML does not define, such as `&brandName;`, is a variable."""
    yield from each(Kind.VERBATIM, SHOWN_TAG, scan.text)
    yield from each(Kind.VERBATIM, LESS_THAN, scan.text)
    for found in REFERENCE.finditer(scan.text):
        character = unescape(found[0])
        if len(character) == 1 and character not in NOT_DECODED:
            yield Construct(Kind.ESCAPE, *found.span(), value=character)
        else:
            yield Construct(Kind.VERBATIM, *found.span())


# Elements are markup whatever the syntax, since a translation memory's own tags are often written as text.
ELEMENTS = Syntax("elements", "<", bool, {Phase.MARKUP: elements})
SYNTAX = Syntax(
    "html",
    "<&",
    re.compile(rf"<!--|<!\[CDATA|<!DOCTYPE|<\?[a-z]|{REFERENCE.pattern}").search,
    {Phase.CODE: _comments, Phase.ARGUMENTS: _references},
    misread=TAG_START,
)
