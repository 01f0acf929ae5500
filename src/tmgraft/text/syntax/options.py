"""Command-line options, and the aligned columns of a help text, after the GNU conventions."""

import re
from collections.abc import Iterator
from functools import partial

from tmgraft.formats.segment import Segment
from tmgraft.text.segments import Edit, edited
from tmgraft.text.syntax.constructs import Branch, Construct, Kind, Phase, Scan, Syntax, Template, each

# An option may bring its value, as in --color[=WHEN]. After a letter or a dash, a dash is a hyphen.
VALUE = r"(?:\[=[^\s\[\]]{1,80}+\]|=(?:[^\s,;()\"'“”‘’]|,(?=\S)){0,80}(?<![.:]))?"
OPTION = re.compile(rf"(?<![\w\-\ufffc)”»])--?[A-Za-z0-9?](?<!-[0-9])(?:[\w-]*\w)?{VALUE}|(?<![\w-])--[0-9]\w*+")
LONG_OR_LETTER = re.compile(r"(?<![^\s(\[|\"'“‘«„`])(?:--[A-Za-z]\w|-[A-Za-z](?![\w-]))")
# A row is a term, then two spaces or a tab, then its description. Only an option or an indent tells it from prose.
ROW = re.compile(r"(?P<term>(?: *+(?=--?[\w?])| {2,}+|\t)\S(?:\S| (?=\S)){0,70}+)(?:(?: {2,}+|\t++)(?P<text>\S.*))?")
OPTIONS_ALONE = re.compile(r" *+--?[\w?]\S*+(?:,? (?:-|[A-Z<\[])\S*+)*+")
USAGE = re.compile(r"^(?: {2}(?=or:))?(?P<label>(?i:usage)|(?<=  )or): ++\S.*+", re.MULTILINE)
# A word in capitals stands for an option's value. The term keeps it, so its description must too.
METAVARIABLE = re.compile(r"(?<![\w-])[A-Z][A-Z0-9_]*+\b")
LINE = re.compile(r"[^\n]++")
WRAP = re.compile(r"(?<! ) *+\n[ \t]*+")
# A terminal's width, less a column; a description is given at least the second.
LINE_WIDTH, NARROWEST = 79, 30
# Deeper than any term starts, so a line indented so far continues a description.
DESCRIPTION_INDENT = 9


def _rows(scan: Scan) -> Iterator[Construct]:
    lines, number = list(LINE.finditer(scan.text)), 0
    while number < len(lines):
        line, number = lines[number], number + 1
        row = ROW.fullmatch(scan.text, line.start(), line.start() + len(line[0].rstrip()))
        if row and _indent(line[0]) < DESCRIPTION_INDENT and row["text"]:
            start, term = row.start("text"), row["term"]
        elif options := OPTIONS_ALONE.match(line[0]):
            # The description follows after one space, or on the next line.
            start, term = line.start() + options.end() + 1, options[0]
            if not line[0].startswith(" ") and options.end() < len(line[0]):
                continue  # a sentence that starts with an option
        elif _indent(line[0]) >= DESCRIPTION_INDENT:
            start, term = line.start() + _indent(line[0]), ""
        else:
            continue
        stop, hanging = line.end(), None
        while number < len(lines) and lines[number].start() == stop + 1 and _continues(lines[number][0], line[0]):
            if start > stop:
                start = lines[number].start() + _indent(lines[number][0])
            else:
                hanging = hanging or lines[number][0][: _indent(lines[number][0])]
            stop, number = lines[number].end(), number + 1
        yield _row(scan, line.start(), min(start, stop), stop, term, hanging)


def _row(scan: Scan, first: int, start: int, stop: int, term: str, hanging: str | None) -> Construct:
    if start == stop:
        return Construct(Kind.BREAK, first, stop)
    column = len(scan.raw[scan.raw.rfind("\n", first, start) + 1 or first : start].expandtabs())
    wrap = partial(_wrapped, column, hanging or " " * column)
    branch = Branch(
        start,
        stop,
        " ".join(re.findall(r"(?<!\w)--?\w[\w-]*", term)),
        names=frozenset(METAVARIABLE.findall(term.partition("=")[2] or term.strip().partition(" ")[2])),
        unwrap=_unwrapped,
        wrap=wrap,
    )
    return Construct(Kind.BREAK, first, stop, template=[range(first, start), branch])


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(" \t"))


def _continues(line: str, first: str) -> bool:
    depth = len(line[: _indent(line)].expandtabs())
    return bool(line.strip()) and (depth >= DESCRIPTION_INDENT or (depth > _indent(first) and not _starts_row(line)))


def _starts_row(line: str) -> bool:
    row = ROW.fullmatch(line)
    return bool(OPTIONS_ALONE.match(line) or (row and row["text"]))


def _unwrapped(segment: Segment) -> Segment:
    return edited(segment, ((*found.span(), " ") for found in WRAP.finditer(segment.text)))


def _wrapped(column: int, indent: str, segment: Segment) -> Segment:
    edits: list[Edit] = []
    start, room = 0, max(LINE_WIDTH - column, NARROWEST)
    for word in re.finditer(r" ([^ ]++)", segment.text):
        if word.end() - start > room:
            edits.append((word.start(), word.start(1), "\n" + indent))
            start, room = word.start(1), max(LINE_WIDTH - len(indent.expandtabs()), NARROWEST)
    return edited(segment, edits)


def _blocks(scan: Scan) -> Iterator[Construct]:
    if not scan.branch:
        for line in USAGE.finditer(scan.text):
            label = Branch(*line.span("label"), "")
            template: Template = [range(line.start(), label.start), label, range(label.stop, line.end())]
            yield Construct(Kind.BREAK, *line.span(), template=template)
        yield from (row for row in _rows(scan) if not USAGE.match(scan.text, row.start))


def _options(scan: Scan) -> Iterator[Construct]:
    rest = OPTION.sub(lambda option: " " * len(option[0]), scan.text)
    yield from each(Kind.VERBATIM, OPTION, scan.text)
    if scan.branch:
        names = (found for found in METAVARIABLE.finditer(rest) if found[0] in scan.branch.names)
        yield from (Construct(Kind.VERBATIM, *found.span()) for found in names)


def _is_evident(text: str) -> bool:
    if "-" in text and LONG_OR_LETTER.search(text):
        return True
    rows = (ROW.fullmatch(line) for line in text.split("\n")) if "\n" in text else ()
    return any(row and row["text"] for row in rows) or bool(text.startswith("Usage: ") and "[" in text)


SYNTAX = Syntax(
    "options",
    "",
    _is_evident,
    {Phase.BLOCKS: _blocks, Phase.ARGUMENTS: _options},
    loose="-",
    telling="-\n[",
)
