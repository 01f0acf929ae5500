"""Checked pairs as a page shows them."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from tmgraft.checks.checker import Checked
from tmgraft.checks.warnings import locate


class Review(NamedTuple):
    """`number` counts the pairs from 1. Each text is in pieces, with whether they are suspect.

    `warnings` has kinds and messages. `markup` has both sides as they are written, if a warning is about that.
    """

    number: int
    context: str
    source: list[tuple[str, bool]]
    target: list[tuple[str, bool]]
    warnings: list[tuple[str, str]]
    markup: list[str]


def worst_first(checked: Sequence[Checked]) -> list[Review]:
    """Only the pairs with a warning."""
    numbered = [(number, one) for number, one in enumerate(checked, start=1) if one.findings]
    return [_review(*pair) for pair in sorted(numbered, key=lambda pair: pair[1].gravity, reverse=True)]


def _review(number: int, checked: Checked) -> Review:
    findings, unit = checked.findings, checked.unit
    return Review(
        number,
        unit.context,
        _pieces(checked.source_text, (finding.source for finding in findings)),
        _pieces(checked.text, (finding.target for finding in findings)),
        [(warning.kind, warning.message) for warning in checked.warnings],
        [unit.source.native(), unit.target.native()] if any(one.kind == "syntax" for one in findings) else [],
    )


def _pieces(text: str, suspects: Iterable[Sequence[str]]) -> list[tuple[str, bool]]:
    marked = {n for tokens in suspects for n in range(*locate(tokens, text) or (0,))}
    runs = groupby(range(len(text)), marked.__contains__)
    return [("".join(map(text.__getitem__, run)), is_marked) for is_marked, run in runs]
