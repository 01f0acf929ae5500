"""Pairs in CSV or TSV, as spreadsheets and people save them."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterator
from itertools import chain, islice

from tmgraft.core.errors import InputError
from tmgraft.core.files import limits
from tmgraft.core.files.decoding import read_lines
from tmgraft.core.files.sources import Source
from tmgraft.core.languages import LanguagePair, normalise_language

SEPARATORS = "\t;,|"
SAMPLE_LINES, HEADER_ROWS, LINES_IN_CELL = 200, 10, 200
QUOTED_CELL = re.compile(r'"(?:[^"]|"")*+"')
OPEN_CELL = re.compile(r'(?:\A|\t)"(?:[^"\t]|"")*+\Z')
CELL_END = re.compile(r'(?:[^"\t]|"")*+"(?:\t|\Z)')
SOURCE_TITLES = {"source", "src", "source text", "source term", "term", "original", "msgid"}
TARGET_TITLES = {"target", "tgt", "trg", "target text", "target term", "translation", "msgstr"}
COMMON_LANGUAGES = set("ar cs da de el en es fi fr he hu it ja ko nl pl pt ro ru sv th tr uk vi zh".split())  # noqa: SIM905


def read_table(
    source: Source, languages: LanguagePair, counts: Counter[str], encoding: str | None = None, with_notes: bool = False
) -> Iterator[tuple[str, str]]:
    """A header names the columns by language, or as source and target. Without one there must be just two.

    `with_notes` allows TSV a further column of notes, as OmegaT's glossaries have.
    """
    lines = read_lines(source, encoding)
    sample = list(islice(lines, SAMPLE_LINES))
    declared = re.fullmatch(r'"?sep=(.)"?', sample[0]) if sample else None
    if declared:
        sample[0] = ""
    separator = declared[1] if declared else max(SEPARATORS, key=lambda candidate: _regularity(sample, candidate))
    rows = _rows(chain(sample, lines), separator, source.name)
    top = list(islice(rows, HEADER_ROWS))
    header = next(((n, found) for n, (_, row) in enumerate(top) if (found := _columns(row, languages))), None)
    if header:
        titles, columns, top = top[header[0]][1], header[1], top[header[0] + 1 :]
        languages.seen.update(titles[column] for column in columns)
    else:
        titles, used = [], sorted({column for _, row in top for column, cell in enumerate(row) if cell})
        has_notes = with_notes and separator == "\t" and len(used) == 3 and not any(row[0].isdigit() for _, row in top)
        if top and len(used) != 2 and not has_notes:
            raise InputError(
                f"{source.name}: found {len(used)} column(s). Give two, separated by tabs, commas or semicolons, "
                f"or a header row that names {languages.source} and {languages.target}."
            )
        if top and all(normalise_language(cell).partition("-")[0] in COMMON_LANGUAGES for cell in top[0][1] if cell):
            languages.seen.update(cell for cell in top[0][1] if cell)
            return
        columns = (used[0], used[1]) if top else (0, 1)
        counts[f"tables without a header, read as {languages.source} then {languages.target}"] += 1
    width = max(len(titles), max(columns) + 1 + (with_notes and separator == "\t"))
    for line, row in chain(top, rows):
        if any(row[width:]):
            raise InputError(f"{source.name}, line {line}: too many cells. Quote a cell that contains {separator!r}.")
        if row != titles:
            row += [""] * width
            yield row[columns[0]], row[columns[1]]


def _rows(lines: Iterator[str], separator: str, name: str) -> Iterator[tuple[int, list[str]]]:
    csv.field_size_limit(limits.SEGMENT_CHARACTERS)
    if separator == "\t":
        yield from ((number, row) for number, row in _tab_rows(lines) if any(row))
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        yield from ((reader.line_num, cells) for row in reader if any(cells := [cell.strip() for cell in row]))
    except csv.Error as error:
        raise InputError(f"{name}, line {reader.line_num}: {error}. Check the quotation marks.") from None


def _tab_rows(lines: Iterator[str]) -> Iterator[tuple[int, list[str]]]:
    """Most TSV has no quoting, so a quotation mark is text unless the cell is quoted as a spreadsheet would."""
    ahead, number = deque[str](), 0
    while (line := ahead.popleft() if ahead else next(lines, None)) is not None:
        while OPEN_CELL.search(line) and (rest := _rest_of_cell(ahead, lines)):
            line = "\n".join([line, *rest])
        number += line.count("\n") + 1
        cells = [cell.strip() for cell in line.split("\t")]
        yield number, [cell[1:-1].replace('""', '"') if QUOTED_CELL.fullmatch(cell) else cell for cell in cells]


def _rest_of_cell(ahead: deque[str], lines: Iterator[str]) -> list[str]:
    """Take the lines up to the one that closes an open quoted cell. If none does, they stay in `ahead`."""
    ahead.extend(islice(lines, LINES_IN_CELL - len(ahead)))
    for count, line in enumerate(ahead, start=1):
        if CELL_END.match(line):
            return [ahead.popleft() for _ in range(count)]
        if "\t" in line:
            break
    return []


def _regularity(sample: list[str], separator: str) -> tuple[int, int]:
    """How many rows have the commonest number of cells, when that is two or more; then how rare the sign is in text."""
    try:
        widths = [len(row) for row in csv.reader(sample, delimiter=separator, skipinitialspace=True) if len(row) > 1]
    except csv.Error:
        widths = []
    return max(map(widths.count, set(widths)), default=0), -SEPARATORS.index(separator)


def _columns(row: list[str], languages: LanguagePair) -> tuple[int, int] | None:
    titles = [cell.lower() for cell in row]
    source, target = (
        [n for n, title in enumerate(titles) if title in names] for names in (SOURCE_TITLES, TARGET_TITLES)
    )
    by_language = LanguagePair(languages.source, languages.target).pick([t if len(t) < 40 else "" for t in titles])
    return by_language or ((source[0], target[0]) if source and target else None)
