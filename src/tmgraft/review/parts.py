"""A text as the editor has it: a list of plain stretches and chips.

A chip with `code` is a placeholder or tag that is part of the string. One that also has `tag` is an inline code of the
file's own, known by its place among the source's.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from tmgraft.core.errors import InputError
from tmgraft.formats.entries import Entry
from tmgraft.formats.segment import Segment
from tmgraft.text.segments import is_well_nested, joined
from tmgraft.text.syntax.constructs import Kind, LimitError
from tmgraft.text.syntax.parser import Parser

Part = str | Mapping[str, Any]
LABELS = {"open": "<{}>", "close": "</{}>", "lone": "<{}/>"}


def parts_of(text: Segment, entry: Entry, parser: Parser) -> list[Part]:
    """`text` is the entry's source, or a translation with the source's tags."""
    places = {tag._replace(offset=0): n for n, tag in enumerate(entry.source.tags)}
    chips: list[tuple[int, int, Part]] = []
    for tag in text.tags:
        number = places[tag._replace(offset=0)]
        label = tag.code or LABELS[tag.kind].format(tag.pair or number + 1)
        chips.append((tag.offset, tag.offset, {"code": label, "tag": number}))
    for start, stop in _codes(text, entry, parser):
        if not any(start < tag.offset < stop for tag in text.tags):
            chips.append((start, stop, {"code": text.text[start:stop]}))
    parts, position = list[Part](), 0
    for start, stop, chip in sorted(chips, key=lambda one: one[:2]):
        if start >= position:
            parts += [text.text[position:start], chip]
            position = stop
    return [part for part in (*parts, text.text[position:]) if part]


def segment_from(parts: Sequence[Part], source: Segment) -> Segment:
    def piece(part: Part) -> Segment:
        if isinstance(part, str) or part.get("tag") is None:
            return Segment(part if isinstance(part, str) else part["code"])
        if not 0 <= part["tag"] < len(source.tags):
            raise InputError(f"The source has no tag number {part['tag']}.")
        return Segment("", (source.tags[part["tag"]]._replace(offset=0),))

    return joined(map(piece, parts))


def with_tags_of(source: Segment, text: Segment) -> Segment:
    """Replace each tag of a translation by its twin in the source, and leave out those that have none."""
    free, tags = list(source.tags), []
    for tag in text.tags:
        alike = [
            one for one in free if one.kind == tag.kind and (one.key == tag.key if one.key else one.code == tag.code)
        ]
        if alike:
            free.remove(twin := next((one for one in alike if one.pair == tag.pair), alike[0]))
            tags.append(twin._replace(offset=tag.offset))
    return Segment(text.text, tuple(tags))


def has_sound_tags(source: Segment, text: Segment) -> bool:
    """Whether a translation has each of the file's inline codes once, and properly nested."""
    ours, theirs = (sorted(tag[1:] for tag in side.tags) for side in (source, text))
    return ours == theirs and (is_well_nested(text.tags) or not is_well_nested(source.tags))


def with_sound_tags(source: Segment, text: Segment) -> Segment:
    """An unfinished edit must still fit into its file, so if its tags are unsound they all go to its end."""
    if has_sound_tags(source, text):
        return text
    return Segment(text.text, tuple(tag._replace(offset=len(text.text)) for tag in source.tags))


def _codes(text: Segment, entry: Entry, parser: Parser) -> Iterator[tuple[int, int]]:
    """Yield the placeholders and the written tags. A message with branches stays text, since it has words inside."""
    try:
        constructs = parser.parse_as(text, parser.syntaxes.of(entry.source.text, entry.flags)).constructs
    except LimitError:
        return
    for one in (one for one in constructs if not one.template):
        if one.kind in (Kind.MARKUP, Kind.VERBATIM) and one.inner and text.text[one.start] == "<":
            yield from ((one.start, one.inner[0]), (one.inner[1], one.stop))
        elif one.kind is Kind.ARGUMENT or (one.kind is Kind.MARKUP and text.text[one.start] == "<"):
            yield one.start, one.stop
