"""Write numbers as the memory does: `0.5` becomes `0,5`, while `version 2.10` may stay."""

import re

from tmgraft.text.conventions import ConventionCounter, Conventions, convention
from tmgraft.text.prepare import NUMBER
from tmgraft.text.protected import anchor_links
from tmgraft.text.types import Prepared

# A number with an optional group separator and an optional, different, decimal separator.
GROUPED = re.compile(r"[1-9]\d{0,2}(\D)\d{3}(?:\1\d{3})*(?:(?!\1)(\D)\d+)?")
DECIMAL = re.compile(r"\d+()(\D)\d+")


def _separators(number: str) -> list[tuple[str, str]]:
    found = GROUPED.fullmatch(number) or DECIMAL.fullmatch(number)
    return (
        [(role, sign) for role, sign in zip(("group", "decimal"), found.groups(), strict=True) if sign] if found else []
    )


def _contexts(source: Prepared, position: int, role: str, sign: str) -> list[str]:
    before = source.words[position - 1] if position else ""
    return [f"{role} {sign} after {before}", f"{role} {sign} {source.tokens[position][0] == '0'}", f"{role} {sign}"]


def count_number_formats(counter: ConventionCounter, source: Prepared, target: Prepared) -> None:
    for origin, position in anchor_links(source, target):
        old, new = source.tokens[origin], target.tokens[position]
        for role, sign in _separators(old) if source.words[origin] == NUMBER else []:
            # The sign, if any, that follows the same number of digits in the translation.
            found = re.match(rf"(?:\D?\d){{{len(re.sub(r'[^0-9]', '', old[: old.index(sign)]))}}}(\D?)", new)
            if found and (found[1] or role == "group"):
                counter.add(_contexts(source, origin, role, sign), found[1])


def format_number(conventions: Conventions, source: Prepared, position: int) -> str:
    """A sign that the memory knows only as a decimal one, as in `3.142`, is taken for that."""
    number = source.tokens[position]
    signs = {
        sign: convention(conventions, [*_contexts(source, position, role, sign), f"decimal {sign}"], sign)
        for role, sign in _separators(number)
    }
    return (
        number
        if len(set(signs.values())) < len(signs)
        else number.translate({ord(old): new for old, new in signs.items()})
    )
