"""Signs that part a string into texts which are translated one by one: plurals, file filters, keywords, attributes."""

import re
from collections.abc import Iterator

from tmgraft.text.syntax.constructs import CLAIMED, Construct, Kind, Phase, Scan, Syntax, each

# Symfony and Laravel put the numbers that a form serves before it, as in `{0}` and `]1,Inf[`.
INTERVAL = r"(?:\{ *+-?[0-9][0-9, .-]*+\}|[\[\]] *+(?:-?Inf|-?[0-9.]++|\*) *+, *+(?:\+?Inf|-?[0-9.]++|\*) *+[\[\]])"
NUMBERED_FORM = re.compile(rf"(?:\A|\|) *+{INTERVAL}")
# A bar inside brackets, or round one word, belongs to something else.
BAR = re.compile(
    rf"\([^()\n]*+\)|\[[^\[\]\n]*+\]|<[^<>\n]*+>|\{{[^{{}}\n]*+\}}|(?<![\w.{CLAIMED})])\*?\|[\w:.-]++\|\*?(?!\w)"
    r"|(?P<bar>(?<!\\)\|++|;;)"
)
KEYWORDS = re.compile(r"(?:[^\s;&][^;&\n]{0,60}+;){2,}+(?:[^\s;][^;\n]{0,60}+)?|(?:[^\s;&]{1,60}+;[^\s;&]{1,60}+)")
SEMICOLON = re.compile(";")
# Fluent's attributes. The value of one that names a key or a style is no text.
ATTRIBUTE = re.compile(r"(?m)^ *+\.(?:(?:[\w-]*key(?:code)?|style) *+=.*+|[a-z][\w-]*+ *+=)")


def _first(scan: Scan) -> Iterator[Construct]:
    yield from each(Kind.BREAK, ATTRIBUTE, scan.text)
    if "|" in scan.text and len(forms := list(each(Kind.BREAK, NUMBERED_FORM, scan.text))) > scan.text.startswith("{"):
        yield from forms


def _last(scan: Scan) -> Iterator[Construct]:
    yield from (Construct(Kind.BREAK, *found.span()) for found in BAR.finditer(scan.text) if found["bar"])
    if KEYWORDS.fullmatch(scan.text) and not re.search(r"[()=]", scan.text):
        yield from each(Kind.BREAK, SEMICOLON, scan.text)


def _is_evident(text: str) -> bool:
    return "|" in text or ";;" in text or bool(KEYWORDS.fullmatch(text) or ATTRIBUTE.search(text))


SYNTAX = Syntax(
    "separators", "|;=", _is_evident, {Phase.OWN: _first, Phase.EMPHASIS: _last}, is_optional_in_memory=True
)
