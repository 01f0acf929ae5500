"""Cut, join and edit segments, keeping each tag with its text."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from tmgraft.formats.segment import Segment, Tag

# Characters `start:stop` are to become this text.
Edit = tuple[int, int, str]


def shifted(tags: Iterable[Tag], by: int) -> tuple[Tag, ...]:
    return tuple(tag._replace(offset=tag.offset + by) for tag in tags)


def tags_between(segment: Segment, start: int, stop: int, with_edges: bool = False) -> range:
    """The indices of the tags inside characters `start:stop`."""
    first, last = (bisect_left, bisect_right) if with_edges else (bisect_right, bisect_left)
    return range(first(segment.tags, start, key=_offset), last(segment.tags, stop, key=_offset))


def part_of(segment: Segment, start: int, stop: int, tags: range) -> Segment:
    return Segment(segment.text[start:stop], shifted(segment.tags[tags.start : tags.stop], -start))


def joined(segments: Iterable[Segment]) -> Segment:
    texts, length = [], 0
    tags: list[Tag] = []
    for segment in segments:
        tags += shifted(segment.tags, length)
        texts.append(segment.text)
        length += len(segment.text)
    return Segment("".join(texts), tuple(tags))


def edited(segment: Segment, edits: Iterable[Edit]) -> Segment:
    """The edits come in order. A tag at the start of one stays before it, and a tag inside one goes after it."""
    parts, position, done = [], 0, 0
    for start, stop, text in edits:
        before = max(done, bisect_right(segment.tags, start, key=_offset))
        inside = max(before, bisect_left(segment.tags, stop, key=_offset))
        moved = tuple(tag._replace(offset=len(text)) for tag in segment.tags[before:inside])
        parts += [part_of(segment, position, start, range(done, before)), Segment(text, moved)]
        position, done = stop, inside
    return joined([*parts, part_of(segment, position, len(segment.text), range(done, len(segment.tags)))])


def is_well_nested(tags: Iterable[Tag]) -> bool:
    unclosed: list[int] = []
    for tag in tags:
        if tag.kind == "open":
            unclosed.append(tag.pair)
        elif tag.kind == "close" and (not unclosed or unclosed.pop() != tag.pair):
            return False
    return not unclosed


def _offset(tag: Tag) -> int:
    return tag.offset
