"""Scores as tables: aligned text for people, and data frames for programs."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from tmgraft.evaluation.metrics import METRICS
from tmgraft.evaluation.scores import Scores
from tmgraft.smt.metrics.bootstrap import RESAMPLES, SIGNIFICANCE_LEVEL, Difference

NO_TEST_SET = "There are no test segments to score. Give a test set with --test, or a larger memory."
SIGNIFICANCE_NOTE = f"* marks p < {SIGNIFICANCE_LEVEL} by paired bootstrap with {RESAMPLES:,} resamples."


class Table(NamedTuple):
    """Formatted cells. The first of each row names it."""

    header: list[str]
    rows: list[list[str]]


def score_frame(scores: Scores) -> pd.DataFrame:
    """A row for each mode and band, and a column for each metric."""
    rows = [
        [mode, band, size, *(scores.values[name][mode][band] for name in METRICS)]
        for mode in scores.values["bleu"]
        for band, size in scores.sizes.items()
    ]
    return pd.DataFrame(rows, columns=["mode", "band", "segments", *METRICS])


def gain_frame(scores: Scores) -> pd.DataFrame:
    rows = [[mode, scores.baseline, band, *gain] for mode, row in scores.gains.items() for band, gain in row.items()]
    return pd.DataFrame(rows, columns=["mode", "baseline", "band", "bleu_gain", "low", "high", "p_value"])


def score_tables(scores: Scores) -> list[Table]:
    """BLEU with the sizes of the bands, the gains in BLEU, then the other metrics."""
    tables = [
        Table(
            [metric.heading, *scores.sizes],
            [
                [mode, *(f"{value:.{metric.decimals}f}" for value in by_band.values())]
                for mode, by_band in scores.values[name].items()
            ],
        )
        for name, metric in METRICS.items()
    ]
    tables[0].rows.insert(0, ["segments", *map(str, scores.sizes.values())])
    if scores.gains:
        rows = [[mode, *map(format_difference, by_band.values())] for mode, by_band in scores.gains.items()]
        tables.insert(1, Table([f"BLEU gain over {scores.baseline}", *scores.sizes], rows))
    return tables


def format_difference(difference: Difference) -> str:
    return f"{difference.value:+z.1f}{'*' if difference.is_significant else ''}"


def format_scores(scores: Scores) -> str:
    if not scores.sizes:
        return NO_TEST_SET + "\n"
    notes = ["Columns are fuzzy-match bands.", scores.settings, *([SIGNIFICANCE_NOTE] if scores.gains else [])]
    return format_tables(score_tables(scores)) + "\n" + "".join(note + "\n" for note in notes)


def format_tables(tables: Sequence[Table]) -> str:
    """Tables with the same columns, one under another."""
    blocks = [[table.header, *table.rows] for table in tables]
    first, *widths = (max(map(len, column)) for column in zip(*(row for rows in blocks for row in rows), strict=True))
    return "\n".join(
        "".join(
            "  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths, strict=False)]).rstrip() + "\n"
            for row in rows
        )
        for rows in blocks
    )
