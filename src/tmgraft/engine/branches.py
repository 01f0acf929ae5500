"""Put the translations of a message's branches in the place of the construct that holds them."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from itertools import count, groupby

from tmgraft.formats.segment import Segment, Tag
from tmgraft.text.pieces import concatenated
from tmgraft.text.segments import edited, joined, part_of, tags_between
from tmgraft.text.syntax.constructs import Branch, Construct
from tmgraft.text.syntax.parser import Parsed
from tmgraft.text.syntax.templates import branch_segment, literal_segment
from tmgraft.text.types import Span, Target

# Marks a construct's place while the text round it is written.
PLACE = "\0place"


def written_with_branches(
    source: Parsed, restored: Target, spelt: Parsed, translate: Callable[[Segment, Branch], Target]
) -> Target:
    """`spelt` is `restored` in the source's syntax. Both still have each construct as the source has it."""
    places = sorted(_places(source, restored), key=lambda place: place[0])
    if not places:
        return Target(spelt.written(), restored.text, restored.spans)
    pairs = count(max((tag.pair for tag in source.original.tags), default=0) + 1)
    inner = [_filled(source.original, construct, translate, pairs) for _, _, construct in places]
    frame = spelt._replace(segment=_marked(spelt.segment, places)).written()
    marks = [n for n, tag in enumerate(frame.tags) if tag.key == PLACE]
    segments, position, done = [], 0, 0
    for opening, closing, filled in zip(marks[::2], marks[1::2], inner, strict=True):
        segments += [part_of(frame, position, frame.tags[opening].offset, range(done, opening)), filled.segment]
        position, done = frame.tags[closing].offset, closing + 1
    segments.append(part_of(frame, position, len(frame.text), range(done, len(frame.tags))))
    text = edited(
        Segment(restored.text), ((start, stop, one.text) for (start, stop, _), one in zip(places, inner, strict=True))
    )
    return Target(joined(segments), text.text, tuple(_spans(restored, places, inner)))


def _places(source: Parsed, restored: Target) -> Iterator[tuple[int, int, Construct]]:
    copied = sorted(restored.copied, key=lambda one: one.origin)
    for span in source.kept:
        index = bisect_right(copied, span.start, key=lambda one: one.origin) - 1
        if span.nested and index >= 0 and span.stop - copied[index].origin <= copied[index].stop - copied[index].start:
            shift = copied[index].start - copied[index].origin
            yield span.start + shift, span.stop + shift, span.nested


def _marked(segment: Segment, places: list[tuple[int, int, Construct]]) -> Segment:
    tags, done = list[Tag](), 0
    for start, stop, _ in places:
        inside = tags_between(segment, start, stop)
        tags += [*segment.tags[done : inside.start], Tag(start, "lone", "", 0, PLACE), Tag(stop, "lone", "", 0, PLACE)]
        done = inside.stop
    return Segment(segment.text, (*tags, *segment.tags[done:]))


def _filled(
    original: Segment, construct: Construct, translate: Callable[[Segment, Branch], Target], pairs: Iterator[int]
) -> Target:
    """A branch that is written again gets pairs of tags of its own."""
    parts, written = [], set()
    for part in construct.template:
        if not isinstance(part, Branch):
            literal = literal_segment(original, part)
            parts.append(Target(literal, literal.text, ()))
            continue
        if not part.copies:
            continue
        translation = translate(branch_segment(original, construct, part), part)
        segment = part.wrap(translation.segment)
        if part.start in written:
            new = {tag.pair: next(pairs) for tag in segment.tags if tag.kind == "open"}
            segment = Segment(
                segment.text, tuple(tag._replace(pair=new.get(tag.pair, tag.pair)) for tag in segment.tags)
            )
        written.add(part.start)
        parts.append(translation._replace(segment=segment))
    return concatenated(parts)


def _spans(outer: Target, places: list[tuple[int, int, Construct]], inner: list[Target]) -> Iterator[Span]:
    def origins(restored: Target) -> list:
        found: list = [None] * len(restored.text)
        for start, stop, origin in restored.spans:
            found[start:stop] = [origin] * (stop - start)
        return found

    around, merged, position = origins(outer), [], 0
    for (start, stop, _), filled in zip(places, inner, strict=True):
        merged += around[position:start] + origins(filled)
        position = stop
    start = 0
    for origin, run in groupby(merged + around[position:]):
        stop = start + len(list(run))
        if origin:
            yield Span(start, stop, origin)
        start = stop
