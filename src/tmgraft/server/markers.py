"""Weblate puts a marker such as `[X12X]` in the place of each tag and placeholder. Read them as what they stand for.

The number is the place at which the code began in Weblate's own string, so the next marker tells how long it was. That
and the spaces round a marker tell an opening tag from a closing one, and both from a placeholder.
"""

import re
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from tmgraft.formats.segment import Segment, Tag
from tmgraft.server.hidden_tags import HiddenTags

MARKER = re.compile(r"\[X(\d{1,6})X]")
# A closing tag has from `</a>` to about `</guisubmenu>`, and is one longer than its opening tag without attributes.
SHORTEST_CLOSING, LONGEST_CLOSING, SHORTEST_ATTRIBUTE = 4, 16, 4
# A code of this length is `%s` or the like, whose order matters. No placeholder is as long as a tag with an attribute.
DIRECTIVE, LONGEST_PLACEHOLDER = 2, 20
# Pairing takes cubic time, so beyond this many markers each is a lone tag.
MOST_PAIRED = 80
# Signs that seldom come first inside a pair of tags, and those that seldom come last.
NOT_FIRST, NOT_LAST = ")]}”’».,;:!?…", "([{“‘«„"
# The evidence for a pair: an opening tag too long for a placeholder, and a closing tag that is it with a slash.
LONG_OPENING, SAME_NAME, PAIR_COST = 2.5, 1.0, 0.25


class Marker(NamedTuple):
    """`length` is that of the code, or None for the last, which nothing tells. Another marker is no character."""

    text: str
    length: int | None
    before: str
    after: str


class Unmarked(NamedTuple):
    """`stand_ins` has each code that was made up for the segment with its marker, in order."""

    segment: Segment
    stand_ins: list[tuple[str, str]]

    def marked(self, translation: str) -> str:
        for stand_in, marker in self.stand_ins:
            translation = translation.replace(stand_in, marker, 1)
        return translation


def unmarked(text: str, hidden: HiddenTags | None = None) -> Unmarked:
    found = list(MARKER.finditer(text))
    pieces = MARKER.split(text)[::2]
    starts = [int(one[1]) for one in found]
    lengths = [stop - start - len(piece) for (start, stop), piece in zip(pairwise(starts), pieces[1:], strict=False)]
    if not found or starts[0] != len(pieces[0]) or min(lengths, default=1) < 1:
        lengths = []  # not Weblate's own numbering
    markers = [
        Marker(
            one[0],
            lengths[n] if n < len(lengths) else None,
            pieces[n][-1:] or " " * (not n),
            pieces[n + 1][:1] or " " * (n == len(found) - 1),
        )
        for n, one in enumerate(found)
    ]
    pairs = _pairs(markers) if len(markers) <= MOST_PAIRED else ()
    kinds = {
        index: (kind, number)
        for number, pair in enumerate(pairs, 1)
        for kind, index in zip(("open", "close"), pair, strict=True)
    }
    codes = {
        first: f'<x{starts[first]} translate="no">'
        for first, last in pairs
        if hidden and hidden.keeps(markers[first].length or 0, "".join(pieces[first + 1 : last + 1]))
    }
    plain, tags, stand_ins = pieces[0], [], [(code, markers[number].text) for number, code in codes.items()]
    has_directives = DIRECTIVE in lengths and "%" not in text
    for number, (marker, piece) in enumerate(zip(markers, pieces[1:], strict=True)):
        if number in kinds or not _is_placeholder(marker):
            kind, pair = kinds.get(number, ("lone", 0))
            tags.append(Tag(len(plain), kind, codes.get(number, marker.text), pair))  # type: ignore[arg-type]
        else:
            is_directive = has_directives and marker.length in (DIRECTIVE, None)
            stand_ins.append(("%s" if is_directive else f"$(X{starts[number]})", marker.text))
            plain += stand_ins[-1][0]
        plain += piece
    return Unmarked(Segment(plain, tuple(tags)), stand_ins)


def _is_placeholder(marker: Marker) -> bool:
    """One that touches a word on both sides, or another marker, is more likely a line break or an image."""
    touches = marker.before.isalnum() and marker.after.isalnum()
    return (marker.length or 0) <= LONGEST_PLACEHOLDER and not (touches and marker.length != DIRECTIVE)


def _pairs(markers: Sequence[Marker]) -> tuple[tuple[int, int], ...]:
    """The nested pairs that fit best."""

    @cache
    def best(start: int, stop: int) -> tuple[float, tuple[tuple[int, int], ...]]:
        if stop - start < 2:
            return 0.0, ()
        choices = [best(start + 1, stop)]
        for last in range(start + 1, stop):
            if (fit := _fit(markers[start], markers[last])) > 0:
                inside, after = best(start + 1, last), best(last + 1, stop)
                choices.append((fit + inside[0] + after[0], ((start, last), *inside[1], *after[1])))
        return max(choices, key=lambda choice: choice[0])

    return best(0, len(markers))[1]


def _fit(opening: Marker, closing: Marker) -> float:
    """Above 0 if the two are more likely a pair of tags than anything else."""
    first, last = opening.length, closing.length
    if first is not None and first < SHORTEST_CLOSING - 1:
        return 0.0
    if last is not None and not SHORTEST_CLOSING <= last <= min(LONGEST_CLOSING, (first or last) + 1):
        return 0.0
    if first is not None and last is not None and 0 < first + 1 - last < SHORTEST_ATTRIBUTE:
        return 0.0
    fit = LONG_OPENING * ((first or 0) > LONGEST_PLACEHOLDER) + SAME_NAME * (last is not None and first == last - 1)
    fit += _leaning(opening.before, opening.after, NOT_FIRST) + _leaning(closing.after, closing.before, NOT_LAST)
    return fit - PAIR_COST


def _leaning(outer: str, inner: str, unlikely: str) -> float:
    """How well a marker suits the edge of a pair, by the characters outside and inside it."""
    if inner.isspace():
        return -1.0 if outer.isalnum() else -0.25
    if inner.isalnum():
        return 0.1 if outer.isalnum() else 1.0
    return -0.5 if inner and inner in unlikely and not outer.isspace() else 0.5
