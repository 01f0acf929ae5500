"""Pairs in the sheets of an .xlsx or .ods workbook."""

import io
from collections.abc import Iterator
from datetime import datetime
from itertools import chain, islice
from typing import Any

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import Source
from tmgraft.formats.bilingual.columns import HEADER_ROWS, Layout, Row, find_layout, names_to_keep, used_columns
from tmgraft.formats.bilingual.table import Table
from tmgraft.formats.bilingual.workbook_size import check_workbook
from tmgraft.formats.format import Format, InputFile
from tmgraft.formats.labelled import Labelled

ZIP_MARK = b"PK\x03\x04"
# The first parts of a workbook have these in their names or content, which tells one that comes through a pipe.
WORD_MARK = b"word/document"
WORKBOOK_MARKS = (b"xl/", b"opendocument.spreadsheet")
SHOWN_DIGITS = 15  # all that a spreadsheet program shows, which hides the error in 0.1 + 0.2


class NoColumnsError(InputError):
    """A workbook is sound, but none of its sheets is a table of the two languages."""


class Spreadsheet(Format):
    title, suffixes, is_memory = "a workbook", (".xlsx", ".xlsm", ".ods"), True

    def recognises(self, file: InputFile) -> bool:
        head = next(file.source.chunks(), b"")
        # A Word file may hold a workbook, as the data of a chart.
        is_marked = any(mark in head for mark in WORKBOOK_MARKS) and not (
            WORD_MARK in head or file.source.suffix == ".docx"
        )
        is_marked |= file.source.suffix in self.suffixes
        return head.startswith(ZIP_MARK) and is_marked

    def units(self, file: InputFile) -> Iterator[Labelled]:
        """Some programs give a table of text the name of a workbook."""
        return _read_sheets(file, with_notes=False) if self.recognises(file) else Table().units(file)

    def terms(self, file: InputFile) -> Iterator[Labelled]:
        return _read_sheets(file, with_notes=True) if self.recognises(file) else Table().terms(file)


def _read_sheets(file: InputFile, with_notes: bool) -> Iterator[Labelled]:
    """Read the visible sheets whose header names the columns; if none has one, those that are two columns of text."""
    source, languages, counts = file.source, file.languages, file.counts
    tables = []
    for name, rows in _sheets(source):
        if top := list(islice(rows, HEADER_ROWS)):
            tables.append((name, find_layout(top, languages, with_notes), top, rows))
    if with_notes and len(tables) == 1 and len(used_columns(tables[0][2])) == 1:
        yield from names_to_keep(chain(tables[0][2], tables[0][3]), file)
        return
    has_header = any(layout and layout.titles for _, layout, _, _ in tables)
    taken = 0
    for name, layout, top, rows in tables:
        if layout and (layout.titles if has_header else _is_text(layout, top)):
            taken += 1
            yield from layout.units(chain(top[layout.first_row :], rows), file, f"sheet {name}, row")
    if not taken:
        found = "; ".join(f"{name} starts with {_preview(top)}" for name, _, top, _ in tables) or "all are empty"
        raise NoColumnsError(
            f"{source.name}: no visible sheet has columns for {languages.source} and {languages.target} ({found}). "
            "Add a header row that names the two."
        )
    if taken < len(tables):
        counts["sheets skipped for having no columns of the two languages"] += len(tables) - taken


def _sheets(source: Source) -> list[tuple[str, Iterator[Row]]]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    data = b"".join(source.chunks())
    check_workbook(data, source)
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            return [
                (
                    sheet.name,
                    _rows(
                        workbook.get_sheet_by_name(sheet.name, load_merged_cells=False).to_python(skip_empty_area=False)
                    ),
                )
                for sheet in workbook.sheets_metadata
                if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
            ]
    except (CalamineError, OSError, ValueError, OverflowError) as error:
        raise InputError(
            f"Cannot read {source.name} as a workbook ({error}). Save it again as .xlsx or .ods, without a password."
        ) from None


def _rows(values: list[list[Any]]) -> Iterator[Row]:
    return ((number, cells) for number, row in enumerate(values, start=1) if any(cells := list(map(_text, row))))


def _text(value: object) -> str:
    """A cell's value without its display format, which is not read: `5`, `0.25`, `TRUE`, `2026-01-31`."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.{SHOWN_DIGITS}g}"
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return str(value).strip().replace("\r\n", "\n")


def _is_text(layout: Layout, top: list[Row]) -> bool:
    """Whether most pairs of cells have letters in both, unlike a list of prices or word counts."""
    pairs = [cells for _, row in top if all(cells := [row[column] for column in layout.columns])]
    return 2 * sum(all(any(map(str.isalpha, cell)) for cell in pair) for pair in pairs) > len(pairs)


def _preview(top: list[Row]) -> str:
    cells = max((list(filter(None, row)) for _, row in top), key=len)
    return ", ".join(f"{cell:.20}" for cell in cells[:HEADER_ROWS]).replace("\n", " ")
