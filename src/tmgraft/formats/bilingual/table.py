"""Pairs in CSV or TSV, as spreadsheets and people save them."""

import csv
import re
from collections import deque
from collections.abc import Iterator
from itertools import chain, islice

from tmgraft.core.errors import InputError
from tmgraft.core.files import limits
from tmgraft.core.files.decoding import line_batches
from tmgraft.formats.bilingual.columns import HEADER_ROWS, Row, find_layout, names_to_keep, used_columns
from tmgraft.formats.documents.lines import Lines
from tmgraft.formats.entries import Document
from tmgraft.formats.format import InputFile
from tmgraft.formats.labelled import Labelled

SEPARATORS = "\t;,|"
SAMPLE_LINES, LINES_IN_CELL = 200, 200
QUOTED_CELL = re.compile(r'"(?:[^"]|"")*+"')
CELL = re.compile(r'\t("(?:[^"]|"")*+"(?=\t|\Z)|[^\t]*)')
OPEN_CELL = re.compile(r'(?:\A|\t)"(?:[^"\t]|"")*+\Z')
CELL_END = re.compile(r'(?:[^"\t]|"")*+"(?:\t|\Z)')


class Table(Lines):
    """As a job, only a table of one column is translated."""

    title, suffixes, is_memory = "a table", (".csv", ".tsv", ".tab"), True
    reads_as_lines = False

    def parts(self, file: InputFile) -> Iterator[Document]:
        sample = [line for line in file.head.splitlines()[:SAMPLE_LINES] if line.strip()]
        if sample and max(_regularity(sample, separator)[0] for separator in SEPARATORS) > len(sample) / 2:
            raise InputError(f"{file.name} is a table, which cannot be translated. Give one column as a .txt file.")
        return super().parts(file)

    def units(self, file: InputFile) -> Iterator[Labelled]:
        return _read_table(file, is_glossary=False)

    def terms(self, file: InputFile) -> Iterator[Labelled]:
        return _read_table(file, is_glossary=True)


def _read_table(file: InputFile, is_glossary: bool) -> Iterator[Labelled]:
    """A glossary may have only one column. In TSV it may have a further one of notes, as OmegaT's do."""
    name, languages, lines = file.name, file.languages, chain.from_iterable(line_batches(file.reader(is_table=True)))
    sample = list(islice(lines, SAMPLE_LINES))
    declared = re.fullmatch(r'"?sep=(.)"?', sample[0]) if sample else None
    if declared:
        sample[0] = ""
    separator = declared[1] if declared else max(SEPARATORS, key=lambda candidate: _regularity(sample, candidate))
    rows = _rows(chain(sample, lines), separator, name)
    top, with_notes = list(islice(rows, HEADER_ROWS)), is_glossary and separator == "\t"
    if is_glossary and len(used_columns(top)) == 1:
        yield from names_to_keep(chain(top, rows), file)
        return
    layout = find_layout(top, languages, with_notes)
    if layout is None and top and len(used_columns(top)) != 2:
        raise InputError(
            f"{name}: found {len(used_columns(top))} column(s). Give two, separated by tabs, commas or semicolons, "
            f"or a header row that names {languages.source} and {languages.target}."
        )
    if layout is None:
        return
    width = max(len(layout.titles), max(layout.columns) + 1 + with_notes)

    def checked(row: Row) -> Row:
        if any(row[1][width:]):
            raise InputError(f"{name}, line {row[0]}: too many cells. Quote a cell that contains {separator!r}.")
        return row

    yield from layout.units(map(checked, chain(top[layout.first_row :], rows)), file, "line")


def _rows(lines: Iterator[str], separator: str, name: str) -> Iterator[Row]:
    csv.field_size_limit(limits.SEGMENT_CHARACTERS)
    if separator == "\t":
        yield from ((number, row) for number, row in _tab_rows(lines) if any(row))
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        yield from ((reader.line_num, cells) for row in reader if any(cells := [cell.strip() for cell in row]))
    except csv.Error as error:
        cause = f"a cell has over {limits.SEGMENT_CHARACTERS:,} characters" if "field limit" in str(error) else error
        raise InputError(f"{name}, line {reader.line_num}: {cause}. Check the quotation marks.") from None


def _tab_rows(lines: Iterator[str]) -> Iterator[Row]:
    """Most TSV has no quoting, so a quotation mark is text unless the cell is quoted as a spreadsheet would."""
    ahead, number = deque[str](), 0
    while (line := ahead.popleft() if ahead else next(lines, None)) is not None:
        while OPEN_CELL.search(line) and (rest := _rest_of_cell(ahead, lines)):
            line = "\n".join([line, *rest])
        number += line.count("\n") + 1
        # Quotation marks round the whole of a line are text: it must have two cells.
        parts = CELL.findall("\t" + line) if '"' in line else []
        cells = [cell.strip() for cell in (parts if len(parts) > 1 else line.split("\t"))]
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
