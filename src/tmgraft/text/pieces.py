"""Cut a segment into pieces that are translated apart, and put their translations in their places.

What lies between the pieces stays as it is, tags included. A pair of tags that a cut parts is closed by a stand-in.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from tmgraft.formats.segment import Segment, Tag
from tmgraft.text.prepare import NUMBER, slice_prepared, tag_gaps, token_bounds
from tmgraft.text.segments import joined, part_of, tags_between
from tmgraft.text.types import Copied, Prepared, Span, Target, is_class_word

STAND_IN = "\0stand-in"
UNSPACED_ENDS = tuple("。！？")


class Piece(NamedTuple):
    """Characters `start:stop` of the segment, and the indices of the tags that go with them."""

    source: Prepared
    start: int
    stop: int
    tags: range


def has_text(words: Iterable[str]) -> bool:
    return any(word == NUMBER or word[0].isalnum() for word in words)


def has_words(words: Iterable[str]) -> bool:
    return any(word[0].isalpha() for word in words)


def fragments(source: Prepared, sentences: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """The runs of plain words, so that every tag and protected token stays exactly where it is."""
    protected = [n for n, word in enumerate(source.words) if is_class_word(word) and word != NUMBER]
    edges, spans = {*tag_gaps(source), *protected, *(n + 1 for n in protected)}, []
    for first, last in sentences:
        for start, stop in pairwise([first, *(n for n in range(first + 1, last) if n in edges), last]):
            if places := [n for n in range(start, stop) if has_text(source.words[n : n + 1])]:
                spans.append((places[0], places[-1] + 1))
    return spans


def cut(source: Prepared, spans: Iterable[tuple[int, int]]) -> Iterator[Piece]:
    """A piece for each span of tokens that has anything to translate."""
    bounds, done = token_bounds(source), 0
    for first, last in spans:
        if has_text(source.words[first:last]):
            start, stop = bounds[2 * first], bounds[2 * last - 1]
            tags = _tags_of(source.segment, start, stop, done)
            own = _with_stand_ins(part_of(source.segment, start, stop, tags))
            yield Piece(slice_prepared(source, first, last)._replace(segment=own), start, stop, tags)
            done = tags.stop


def put_together(source: Prepared, pieces: Sequence[Piece], translations: Sequence[Target]) -> Target:
    segment, position, done = source.segment, 0, 0
    parts: list[Target] = []
    for piece, translation in zip(pieces, translations, strict=True):
        between = part_of(segment, position, piece.start, range(done, piece.tags.start))
        if parts and not between.tags:
            between = Segment(_gap(between.text, segment.text[position - 1], parts[-1].text))
        tags = tuple(tag for tag in translation.segment.tags if tag.key != STAND_IN)
        copied = tuple(one._replace(origin=one.origin + piece.start) for one in translation.copied)
        parts += [_literal(between, position), Target(Segment(translation.text, tags), *translation[1:3], copied)]
        position, done = piece.stop, piece.tags.stop
    rest = part_of(segment, position, len(segment.text), range(done, len(segment.tags)))
    return concatenated([*parts, _literal(rest, position)])


def concatenated(parts: Sequence[Target]) -> Target:
    spans: list[Span] = []
    copied: list[Copied] = []
    length = 0
    for part in parts:
        spans += [span._replace(start=span.start + length, stop=span.stop + length) for span in part.spans]
        copied += [one._replace(start=one.start + length, stop=one.stop + length) for one in part.copied]
        length += len(part.text)
    text = "".join(part.text for part in parts)
    return Target(joined(part.segment for part in parts), text, tuple(spans), tuple(copied))


def _literal(segment: Segment, origin: int) -> Target:
    copied = (Copied(0, len(segment.text), origin),) if segment.text.strip(" ") else ()
    return Target(segment, segment.text, (), copied)


def _gap(gap: str, source_end: str, translation: str) -> str:
    """Chinese and Japanese have no space between sentences, and other languages do."""
    if gap == " " and translation.endswith(UNSPACED_ENDS):
        return ""
    return " " if not gap and source_end in UNSPACED_ENDS and not translation.endswith(UNSPACED_ENDS) else gap


def _tags_of(segment: Segment, start: int, stop: int, done: int) -> range:
    """Those inside, and those at the edges as far out as one has its partner inside."""
    tags, inside, near = segment.tags, tags_between(segment, start, stop), tags_between(segment, start, stop, True)
    pairs = {tags[n].pair for n in inside} - {0}
    own = [n for n in near if n >= done and (n in inside or tags[n].pair in pairs)]
    return range(own[0], own[-1] + 1) if own else range(inside.start, inside.start)


def _with_stand_ins(segment: Segment) -> Segment:
    opened, closed = ({tag.pair for tag in segment.tags if tag.kind == kind} for kind in ("open", "close"))
    unpaired = [
        tag for tag in reversed(segment.tags) if tag.kind != "lone" and (tag.pair in opened) != (tag.pair in closed)
    ]
    before = [Tag(0, "open", "", tag.pair, STAND_IN) for tag in unpaired if tag.kind == "close"]
    after = [Tag(len(segment.text), "close", "", tag.pair, STAND_IN) for tag in unpaired if tag.kind == "open"]
    return Segment(segment.text, (*before, *segment.tags, *after))
