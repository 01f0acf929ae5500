"""Turn a string into text, tags and kept spans, and write those back as the same string."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

import regex

from tmgraft.core.errors import SettingsError
from tmgraft.core.files.limits import INLINE_NESTING, SEGMENT_CHARACTERS, SEGMENT_TAGS
from tmgraft.formats.segment import Segment, Tag
from tmgraft.text.markup import ESCAPED, lower_markup
from tmgraft.text.segments import edited, joined, part_of, tags_between
from tmgraft.text.syntax.claims import ADDRESSES, find_constructs
from tmgraft.text.syntax.constructs import Branch, Construct, Kind, LimitError, Phase, Scan, Syntax, each
from tmgraft.text.syntax.detection import Chosen, Syntaxes
from tmgraft.text.syntax.html import ELEMENTS
from tmgraft.text.syntax.kept import Kept, merged
from tmgraft.text.syntax.tag_content import keeps_content

ALWAYS = (Chosen(ELEMENTS, False, False), Chosen(ADDRESSES, False, False))


class Parsed(NamedTuple):
    """In `segment`, markup has become tags, escapes their characters, and the mnemonic is gone.

    `escapes` has how the character at an offset was spelt, and `mnemonic` the offset of the key and its mark. The
    offsets of `constructs` are those of `original`.
    """

    segment: Segment
    kept: Sequence[Kept] = ()
    escapes: Mapping[int, str] = {}
    mnemonic: tuple[int, str] | None = None
    original: Segment = Segment("")
    constructs: Sequence[Construct] = ()
    chosen: Sequence[Chosen] = ()

    def written(self) -> Segment:
        """The string that parses so."""
        spellings = dict(self.escapes)
        if self.mnemonic:
            offset, mark = self.mnemonic
            spellings[offset] = mark + spellings.get(offset, self.segment.text[offset : offset + 1])
        return lower_markup(edited(self.segment, ((n, n + 1, spellings[n]) for n in sorted(spellings))))


@dataclass(frozen=True)
class Parser:
    """`kept_tags` is the tag map's word on each kind of tag, and `patterns` are the user's own variables."""

    languages: tuple[str, str] = ("", "")
    syntaxes: Syntaxes = field(default_factory=Syntaxes)
    kept_tags: Mapping[str, bool] = field(default_factory=dict)
    patterns: Sequence[str] = ()

    def __post_init__(self) -> None:
        for pattern in self.patterns:
            try:
                regex.compile(pattern)
            except regex.error as error:
                raise SettingsError(f"In text.patterns, {pattern!r} is no regular expression: {error}.") from None

    def parse(self, segment: Segment, flags: Sequence[str] = ()) -> Parsed:
        if len(segment.text) > SEGMENT_CHARACTERS:
            raise LimitError(f"it has over {SEGMENT_CHARACTERS:,} characters")
        return self.parse_as(segment, self.syntaxes.of(segment.text, flags))

    def parse_as(self, segment: Segment, chosen: Sequence[Chosen], branch: Branch | None = None) -> Parsed:
        own = [Chosen(Syntax("own", "", bool, {Phase.OWN: self._own_variables}), True, True)] if self.patterns else []
        scan = Scan(segment.text, segment.text, False, False, self.languages, branch)
        always = ALWAYS if chosen else ALWAYS[:1]
        constructs = find_constructs(segment, [*own, *chosen, *always], scan)
        if not constructs and not segment.tags:
            return Parsed(segment, [], {}, None, segment, constructs, chosen)
        constructs.sort(key=lambda one: one.start)
        parsed = lift(segment, constructs) if constructs else Parsed(segment)
        kept = merged(parsed.segment, [*parsed.kept, *self._kept_content(parsed.segment)])
        return parsed._replace(kept=kept, original=segment, constructs=constructs, chosen=chosen)

    def _own_variables(self, scan: Scan) -> Iterator[Construct]:
        for pattern in self.patterns:
            yield from (one._replace(inner=None) for one in each(Kind.ARGUMENT, regex.compile(pattern), scan.text))

    def _kept_content(self, segment: Segment) -> Iterator[Kept]:
        """This walk also holds the tags to their limits."""
        if len(segment.tags) > SEGMENT_TAGS:
            raise LimitError(f"it has over {SEGMENT_TAGS:,} tags")
        unclosed: dict[int, Tag] = {}
        for tag in segment.tags:
            if tag.kind == "open":
                unclosed[tag.pair] = tag
                if len(unclosed) > INLINE_NESTING:
                    raise LimitError(f"its tags are nested over {INLINE_NESTING} deep")
            elif (opening := unclosed.pop(tag.pair, None)) and keeps_content(opening.code, self.kept_tags):
                yield Kept(opening.offset, tag.offset, Kind.VERBATIM)


def lift_markup(segment: Segment) -> Segment:
    """The segment with its HTML elements as tags, and no other syntax read."""
    if "<" not in segment.text:
        return segment
    scan = Scan(segment.text, segment.text, False, False, ("", ""), None)
    return lift(segment, find_constructs(segment, ALWAYS[:1], scan)).segment


def lift(segment: Segment, constructs: Sequence[Construct]) -> Parsed:
    """Take the constructs' signs out of the text."""
    removals = sorted(
        _removals(constructs, max((tag.pair for tag in segment.tags), default=0) + 1), key=lambda one: one[:2]
    )
    parts, position, done = [], 0, 0
    for start, stop, text, tag in removals:
        before = tags_between(segment, start, start, with_edges=True).stop
        lifted = (tag._replace(code=segment.text[start:stop]),) if tag else ()
        parts += [part_of(segment, position, start, range(done, before)), Segment(text, lifted)]
        position, done = stop, before
    result = joined([*parts, part_of(segment, position, len(segment.text), range(done, len(segment.tags)))])
    stops = [stop for _, stop, _, _ in removals]
    removed = list(accumulate((stop - start - len(text) for start, stop, text, _ in removals), initial=0))

    def moved(offset: int) -> int:
        return offset - removed[bisect_right(stops, offset)]

    kept, escapes, mnemonic = [], {}, None
    for one in constructs:
        if one.kind is Kind.ESCAPE:
            escapes[moved(one.start)] = segment.text[one.start : one.stop]
        elif one.kind is Kind.MNEMONIC:
            mnemonic = moved(one.start), one.value
        elif one.kind is not Kind.MARKUP:
            kept.append(Kept(moved(one.start), moved(one.stop), one.kind, one if one.template else None))
    return Parsed(result, kept, escapes, mnemonic)


def _removals(constructs: Sequence[Construct], first_pair: int) -> Iterator[tuple[int, int, str, Tag | None]]:
    """Each stretch to take out, with the text and the tag that take its place."""
    for pair, (kind, start, stop, inner, value, _) in enumerate(constructs, start=first_pair):
        if inner:
            yield start, inner[0], "", Tag(0, "open", "", pair, ESCAPED)
            yield inner[1], stop, "", Tag(0, "close", "", pair, ESCAPED)
        elif kind is Kind.MARKUP:
            yield start, stop, "", Tag(0, "lone", "", 0, ESCAPED)
        elif kind in (Kind.ESCAPE, Kind.MNEMONIC):
            yield start, stop, value * (kind is Kind.ESCAPE), None
