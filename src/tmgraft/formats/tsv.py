"""Write a table for programs and spreadsheets."""

from pathlib import Path
from typing import Any

import pandas as pd

DECIMALS = 4
FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")


def write_tsv(path: Path, table: pd.DataFrame) -> None:
    table.round(DECIMALS).map(_as_text).to_csv(path, sep="\t", index=False, lineterminator="\n")


def _as_text(cell: Any) -> Any:
    """Text stays text in a spreadsheet, even if it starts as a formula does."""
    return "'" + cell if isinstance(cell, str) and cell.startswith(FORMULA_SIGNS) else cell
