"""Join output tokens, gaps and placed tags into a segment."""

from collections.abc import Sequence
from itertools import groupby

from tmgraft.formats.segment import Segment, Tag
from tmgraft.text.prepare import tag_gaps, token_bounds
from tmgraft.text.projection import Placed
from tmgraft.text.types import Prepared

LINE_BREAK = "\0break"


def tags_to_place(source: Prepared) -> tuple[list[Tag], list[int]]:
    """The input's tags with their gaps. A line break or tab between two words travels as if it were a tag."""
    found = list(zip(source.segment.tags, tag_gaps(source), strict=True))
    breaks = [n for n in range(1, len(source.tokens)) if "\n" in source.gaps[n] or "\t" in source.gaps[n]]
    if breaks:
        bounds = token_bounds(source)
        found += [(Tag(bounds[2 * n - 1], "lone", source.gaps[n], 0, LINE_BREAK), n) for n in breaks]
        found.sort(key=lambda item: item[0].offset)
    return [tag for tag, _ in found], [gap for _, gap in found]


def lay_out(
    source: Prepared,
    tokens: Sequence[str],
    gaps: Sequence[str],
    tags: Sequence[Tag],
    homes: Sequence[int],
    placed: Placed,
) -> tuple[Segment, list[int]]:
    """The segment, and where each token starts. `homes` are the tags' gaps in the input."""
    at = {gap: [index for index, _ in group] for gap, group in groupby(placed, key=lambda item: item[1])}
    bounds = [0, *token_bounds(source), len(source.segment.text)] if placed else []
    text, result, starts = "", [], []
    for position, gap in enumerate(gaps):
        here = at.get(position, [])
        breaks = "".join(tags[index].code for index in here if tags[index].key == LINE_BREAK)
        here = [index for index in here if tags[index].key != LINE_BREAK]
        inner = 0 < position < len(tokens)
        if breaks and inner:
            gap = breaks
        elif inner and here and _tags_part_words(source, tags, homes, here, bounds):
            gap = ""
        shift = 0
        for index in here:
            tag, home = tags[index], homes[index]
            own_shift = max(tag.offset - bounds[2 * home], 0)
            if gap == source.gaps[home] and (not inner or len(gap) > 1 or tag.kind == "lone"):
                shift = max(shift, min(own_shift, len(gap)))
            elif tag.kind == "open" or (tag.kind == "lone" and own_shift):
                shift = len(gap)
            result.append(tag._replace(offset=len(text) + shift))
        text += gap
        if position < len(tokens):
            starts.append(len(text))
            text += tokens[position]
    return Segment(text, tuple(result)), starts


def _tags_part_words(
    source: Prepared, tags: Sequence[Tag], homes: Sequence[int], here: list[int], bounds: list[int]
) -> bool:
    """Whether these tags stood in place of a space in the input, as `<br/>` or `</td><td>` do."""
    home = homes[here[0]]
    separates = any(tags[index].kind == "lone" for index in here) or len({tags[index].kind for index in here}) > 1
    together = all(homes[index] == home and tags[index].offset == bounds[2 * home] for index in here)
    return separates and together and 0 < home < len(source.tokens) and not source.gaps[home]
