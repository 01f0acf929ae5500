"""Measure a workbook before it is loaded.

A few bytes can stand for a great many: a part is compressed, a cell can be repeated or share its text with others, and
the reader sets aside room for every cell up to the last one used. Running out of memory there would end the process.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import IO, NamedTuple

from lxml import etree

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import UNPACKING_ERRORS, Source, check_expansion, unreadable
from tmgraft.formats.xml.parsing import local_name

# Excel's million rows, twenty columns wide. The reader needs about 40 bytes for each cell, empty or not.
WORKBOOK_CELLS = 20_000_000
CELL_NAME = re.compile(r"([A-Za-z]+)([0-9]+)")
ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
ODS_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"


class Size(NamedTuple):
    """A sheet's last used row and column, and the characters in its cells."""

    rows: int = 0
    columns: int = 0
    characters: int = 0

    def grown(self, row: int, column: int, characters: int) -> Size:
        return Size(max(self.rows, row), max(self.columns, column), self.characters + characters)


def check_workbook(data: bytes, source: Source) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_expansion(source.name, source.stored_size, sum(part.file_size for part in archive.infolist()))
            sizes = list(_sheet_sizes(archive))
    except UNPACKING_ERRORS as error:
        raise unreadable(source.name, error) from None
    except (etree.XMLSyntaxError, ValueError, IndexError) as error:
        raise InputError(f"{source.name} is damaged ({error}). Open it, and save it again.") from None
    check_expansion(source.name, source.stored_size, sum(size.characters for size in sizes))
    if sum(size.rows * size.columns for size in sizes) > WORKBOOK_CELLS:
        largest = max(sizes, key=lambda size: size.rows * size.columns)
        raise InputError(
            f"{source.name}: its sheets span over {WORKBOOK_CELLS:,} cells, and one reaches row {largest.rows:,} and "
            f"column {largest.columns:,}. Delete any stray cells far from the table, or save it as CSV."
        )


def _sheet_sizes(archive: zipfile.ZipFile) -> Iterator[Size]:
    names = archive.namelist()
    if "content.xml" in names:
        yield from _ods_sizes(archive.open("content.xml"))
    shared = [
        _length(item)
        for name in names
        if name.lower().endswith("sharedstrings.xml")
        for item in _elements(archive.open(name), "{*}si")
    ]
    for name in names:
        if re.fullmatch(r"(?i)xl/.*\.xml", name) and not name.lower().endswith("sharedstrings.xml"):
            yield _xlsx_size(archive.open(name), shared)


def _xlsx_size(part: IO[bytes], shared: list[int]) -> Size:
    size, row_number = Size(), 0
    for row in _elements(part, "{*}row"):
        row_number, column = int(row.get("r", row_number + 1)), 0
        for cell in row.iterchildren("{*}c"):
            name = CELL_NAME.fullmatch(cell.get("r", ""))
            row_number, column = (int(name[2]), _column_number(name[1])) if name else (row_number, column + 1)
            if len(cell):
                index = cell.findtext("{*}v") if cell.get("t") == "s" else None
                size = size.grown(row_number, column, shared[int(index)] if index else 0)
    return size


def _ods_sizes(part: IO[bytes]) -> Iterator[Size]:
    size, row_number = Size(), 0
    for element in _elements(part, f"{ODS_TABLE}table", f"{ODS_TABLE}table-row"):
        if local_name(element) == "table":
            yield size
            size, row_number = Size(), 0
            continue
        rows, column = abs(int(element.get(f"{ODS_TABLE}number-rows-repeated", 1))), 0
        row_number += rows
        for cell in element.iterchildren(etree.Element):
            columns = abs(int(cell.get(f"{ODS_TABLE}number-columns-repeated", 1)))
            column += columns
            if len(cell) or any(key.endswith(("value", "formula")) for key in cell.attrib):
                spaces = sum(abs(int(run.get(f"{ODS_TEXT}c", 1))) for run in cell.iter(f"{ODS_TEXT}s"))
                length = _length(cell) + spaces + sum(len(v) for k, v in cell.items() if k.endswith("string-value"))
                size = size.grown(row_number, column, rows * columns * length)


def _elements(part: IO[bytes], *tags: str) -> Iterator[etree._Element]:
    """Each is good only until the next is asked for."""
    with part:
        for _, element in etree.iterparse(part, tag=tags, resolve_entities=False, huge_tree=True):
            yield element
            element.clear()


def _length(element: etree._Element) -> int:
    return sum(map(len, element.itertext()))


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[:-8:-1]))
