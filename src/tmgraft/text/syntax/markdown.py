"""Markdown: CommonMark 0.31, with GitHub's tables, footnotes and strikethrough.

markdown-it-py gives no positions within a line, and so cannot write a string back as it was. It is the tests' oracle.
"""

import re
from collections import deque
from collections.abc import Iterator
from functools import partial

from tmgraft.text.syntax.constructs import CLAIMED, Construct, Kind, Phase, Scan, Syntax, each
from tmgraft.text.syntax.emphasis import emphasis

EVIDENCE = re.compile(
    r"(?<![`\w])`{1,3}[^`\s'][^`\n]{0,200}+`|\]\([^()\n]{1,500}+\)|^```|^#{1,6} \w|<https?://"
    r"|^~~~|^ {0,3}\|? ?:?-{3,}+:? ?\||^\[[^\[\]\n]++\]: \S*/"
    r"|(?<![^\s(\[\"“])(\*{1,3}|_{1,3}|~~)[^\s*_~.,;)][^*_~\n]{0,200}+(?<!\s)\1(?![\w*])",
    re.MULTILINE,
)
BLOCK = re.compile(
    r"^ {0,3}(`{3,}+|~{3,}+)[^`\n]*+\n(?:(?! {0,3}\1).*+\n)*+.*+"  # fenced code
    r"|^ {0,3}\[(?!\^)[^\[\]\n]++\]: .*+"  # a link's definition
    r"|^ *+(?:[-*_=:|] *+){3,}+$"  # a rule, an underline, or the line under a table's head
    r"|^(?: *+(?:> ?|(?:[-+*]|[0-9]{1,9}[.)]|\[\^\w++\]:) ++(?:\[[ xX]\] )?|#{1,6} ++))++"
    r"|(?<=\S) \{#[\w-]++\}$",
    re.MULTILINE,
)
HARD_BREAK = re.compile(r"(?<=\S)(?: {2,}+| *+(?<!\\)\\)\n(?=.)")
# In a list, such lines are an item's further paragraphs.
INDENTED_CODE = re.compile(r"(?<=\n\n)(?:(?: {4}|\t).*+\n*+)++")
LIST_ITEM = re.compile(r"^ *+(?:[-+*]|[0-9]++[.)]) ", re.MULTILINE)
HEADING_END = re.compile(r"^ {0,3}#{1,6} .*+(\n)", re.MULTILINE)
TABLE_ROW, CELL_EDGE = re.compile(r"^ *+\|.*\| *+$", re.MULTILINE), re.compile(r"(?<!\\)\|")
CODE_OR_ESCAPE = re.compile(r"`++|\\[!-/:-@\[-`{-~]")
TICKS = re.compile(r"`++")
AUTOLINK = re.compile(r"<(?:[A-Za-z][\w+.-]{1,31}:[^\s<>]*+|[\w.+-]++@[\w.-]++)>|\[\^[\w-]++\]")
BRACKET = re.compile(r"!?\[|\]")
NUMBER = re.compile(f"{CLAIMED}*+[0-9]++{CLAIMED}*+")
TITLE = r"""(?:\s++(?:"[^"\n]{0,500}+"|'[^'\n]{0,500}+'))?"""
# After a link's text: its address, or the label of one. The address may hold one level of parentheses.
TARGET = re.compile(rf"\]\(\s*+(?:<[^<>\n]*+>|(?:[^\s()]|\([^\s()]*+\))*+){TITLE}\s*+\)|\]\[[^\[\]\n]*+\]")


def _blocks(scan: Scan) -> Iterator[Construct]:
    yield from each(Kind.BREAK, BLOCK, scan.text)
    yield from each(Kind.BREAK, HARD_BREAK, scan.text)
    item = LIST_ITEM.search(scan.text)
    yield from (code for code in each(Kind.BREAK, INDENTED_CODE, scan.text) if not item or code.start <= item.start())
    yield from (Construct(Kind.BREAK, *found.span(1)) for found in HEADING_END.finditer(scan.text))
    for row in TABLE_ROW.finditer(scan.text):
        yield from (Construct(Kind.BREAK, *edge.span()) for edge in CELL_EDGE.finditer(scan.text, *row.span()))


def _code(scan: Scan) -> Iterator[Construct]:
    """A run of backticks is closed by the next one of the same length."""
    runs: dict[int, deque[int]] = {}
    for run in TICKS.finditer(scan.text):
        runs.setdefault(len(run[0]), deque()).append(run.start())
    position = 0
    while found := CODE_OR_ESCAPE.search(scan.text, position):
        (start, position), later = found.span(), runs.get(len(found[0]), deque())
        if found[0][0] == "\\":
            yield Construct(Kind.VERBATIM, start, position)
            continue
        while later and later[0] < position:
            later.popleft()
        if later:
            yield Construct(Kind.VERBATIM, start, later[0] + len(found[0]), (position, later[0]))
            position = later[0] + len(found[0])
        elif scan.usual:
            yield Construct(Kind.MALFORMED, start, position, value="A code span is not closed.")
    yield from each(Kind.VERBATIM, AUTOLINK, scan.text)


def _links(scan: Scan) -> Iterator[Construct]:
    openers: list[re.Match[str]] = []
    position = 0
    while bracket := BRACKET.search(scan.text, position):
        position = bracket.end()
        if bracket[0] != "]":
            openers.append(bracket)
        elif openers:
            opener, target = openers.pop(), TARGET.match(scan.text, bracket.start())
            # In `[text][]` the text is the label, and `a[1][2]` is no link.
            is_index = scan.text.startswith("[", position) and scan.raw[opener.start() - 1 : opener.start()].isalnum()
            is_number = NUMBER.fullmatch(scan.text, opener.end(), bracket.start())
            if target and (target[0] == "][]" or is_index or is_number):
                yield Construct(Kind.VERBATIM, opener.start(), position := target.end())
            elif target:
                yield Construct(Kind.MARKUP, opener.start(), position := target.end(), (opener.end(), bracket.start()))
            elif scan.text.startswith("(", position) and scan.usual:
                yield Construct(Kind.MALFORMED, bracket.start(), position + 1, value="A link's address is not closed.")


SYNTAX = Syntax(
    "markdown",
    "`*_~[]#\\<>|-+.)=\n",
    EVIDENCE.search,
    {Phase.BLOCKS: _blocks, Phase.CODE: _code, Phase.MARKUP: _links, Phase.EMPHASIS: partial(emphasis, signs="*_~")},
    reserved="`*_~[]#|\\",
    telling="`]#<~|*_",
)
