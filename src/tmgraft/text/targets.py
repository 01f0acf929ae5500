"""Edit a restored translation, keeping its tags, its spans and what it copied in their places."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

from tmgraft.text.segments import Edit, edited
from tmgraft.text.types import Target


def free_words(target: Target, pattern: re.Pattern[str]) -> Iterator[re.Match[str]]:
    """The matches that touch no protected text."""
    copied = sorted(target.copied)
    for found in pattern.finditer(target.text):
        last = bisect_left(copied, found.end(), key=lambda one: one.start) - 1
        if last < 0 or copied[last].stop <= found.start():
            yield found


def edited_target(target: Target, edits: Sequence[Edit]) -> Target:
    """The edits come in order. Text that is inserted at the edge of a span stays outside it."""
    if not edits:
        return target
    starts, stops = [start for start, _, _ in edits], [stop for _, stop, _ in edits]
    growth = list(accumulate((len(text) - stop + start for start, stop, text in edits), initial=0))

    def moved(start: int, stop: int) -> dict[str, int]:
        first = start + growth[bisect_right(stops, start)]
        return {"start": first, "stop": max(first, stop + growth[bisect_left(starts, stop)])}

    segment = edited(target.segment, edits)
    spans = (one._replace(**moved(one.start, one.stop)) for one in target.spans)  # type: ignore[arg-type]
    copied = (one._replace(**moved(one.start, one.stop)) for one in target.copied)
    return Target(segment, segment.text, tuple(one for one in spans if one.start < one.stop), tuple(copied))
