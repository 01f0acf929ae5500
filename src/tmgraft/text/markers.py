"""Write a segment's tags and placeholders as numbered markers, and put them back into a translation.

`Open <b>%s</b>` becomes `Open <1><2/></1>`. A marker is known by its number, so a translation may move it anywhere.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from tmgraft.formats.segment import Segment
from tmgraft.text.markup import ESCAPED, tag_type
from tmgraft.text.prepare import CODE, NUMBER, PLACEHOLDER, token_bounds
from tmgraft.text.protected import class_positions
from tmgraft.text.segments import is_well_nested, joined, part_of, tags_between
from tmgraft.text.syntax.arguments import unnumbered
from tmgraft.text.syntax.constructs import Kind
from tmgraft.text.syntax.kept import Kept
from tmgraft.text.syntax.parser import Parsed
from tmgraft.text.types import Copied, Prepared, Target

MARKER = re.compile(r"(</\d+>|<\d+/?>)")
BARE_TAG = re.compile(r"</?[a-z]+>")
SHAPES = {"open": "<{}>", "close": "</{}>", "lone": "<{}/>"}


class Marked(NamedTuple):
    """What one marker stands for: a tag, or the protected text that starts at character `start` of the source.

    A literal is a path, an address or a command. A translator may localise one, so a translation may lack its marker.
    """

    content: Segment
    start: int
    is_literal: bool = False

    @property
    def may_repeat(self) -> bool:
        """A pair of tags without attributes may go round two stretches, unless it is one of the file's own codes."""
        tag = None if self.content.text else self.content.tags[0]
        return bool(tag and tag.pair and tag.key == ESCAPED and BARE_TAG.fullmatch(tag.code))

    @property
    def code(self) -> str:
        return self.content.text or tag_type(self.content.native())


class Markers:
    """`text` is the source with markers and without the white space round it. `marked` has each marker's meaning."""

    def __init__(self, source: Prepared) -> None:
        self.source = source.bare or source
        self.marked: dict[str, Marked] = {}
        parts, numbers = [], dict[object, int]()
        for part in _parts(self.source):
            if isinstance(part, Marked):
                tag = None if part.content.text else part.content.tags[0]
                number = numbers.setdefault(tag.pair if tag and tag.pair else object(), len(numbers) + 1)
                self.marked[marker := SHAPES[tag.kind if tag else "lone"].format(number)] = part
            parts.append(marker if isinstance(part, Marked) else part)
        whole = "".join(parts)
        self.text = whole.strip()
        self._edges = whole[: len(whole) - len(whole.lstrip())], whole[len(whole.rstrip()) :]

    def mark(self, translation: Prepared) -> str:
        """Write a person's translation with these markers. A tag that the source lacks is left out."""
        theirs, free, renamed = Markers(translation), dict(self.marked), dict[str, str]()
        for marker, part in theirs.marked.items():
            if marker.startswith("</"):
                twin = renamed.get(marker.replace("/", ""), "").replace("<", "</")
            else:
                is_lone = marker.endswith("/>")
                alike = [one for one, own in self.marked.items() if own.code == part.code and "</" not in one]
                twin = min(
                    (one for one in alike if one.endswith("/>") == is_lone), key=lambda one: one not in free, default=""
                )
            is_usable = free.pop(twin, None) or (twin and self.marked.get(twin, part).may_repeat)
            renamed[marker] = twin if is_usable else part.content.text
        return MARKER.sub(lambda found: renamed[found[0]], theirs.text)

    def parsed(self, target: Target) -> Parsed:
        """Return a restored translation for the tokeniser, which must take each protected text as one token."""
        kinds = {bound: self.source.kept.get(n) for n, bound in enumerate(token_bounds(self.source)[::2])}
        kept = [Kept(start, stop, kind) for start, stop, origin in target.copied if (kind := kinds.get(origin))]
        return Parsed(target.segment, kept)

    def missing(self, text: str) -> list[Marked]:
        return [part for marker, part in self.marked.items() if marker not in text]

    def restore(self, text: str) -> Target | None:
        """Return a translation with each marker's content in its place, or None if its markers are not sound.

        printf's arguments must keep their order. They may be missing, since `%2$s` is a way to move one; the check of
        the written string decides whether they were lost.
        """
        pieces = MARKER.split(text.strip().join(self._edges))
        used = Counter(pieces[1::2])
        ordered = [marker for marker, part in self.marked.items() if unnumbered(part.content.text)]
        needed = {marker for marker, part in self.marked.items() if not part.is_literal}.difference(ordered)
        if not needed <= used.keys() <= self.marked.keys():
            return None
        if any(count > 1 and not self.marked[marker].may_repeat for marker, count in used.items()):
            return None
        parts, copied, length = [], [], 0
        for number, piece in enumerate(pieces):
            parts.append(self.marked[piece].content if number % 2 else Segment(piece))
            if number % 2 and parts[-1].text:
                copied.append(Copied(length, length + len(parts[-1].text), self.marked[piece].start))
            length += len(parts[-1].text)
        segment = joined(parts)
        is_nested = is_well_nested(segment.tags) or not is_well_nested(self.source.segment.tags)
        is_in_order = [one for one in used if one in ordered] == [one for one in ordered if one in used]
        return Target(segment, segment.text, (), tuple(copied)) if is_nested and is_in_order else None


def _parts(source: Prepared) -> Iterator[str | Marked]:
    """Cut a segment into plain text and what is marked. Only an argument keeps the tags that are inside it."""
    segment, bounds = source.segment, token_bounds(source)
    spans = {found.start(): (found.end(), False) for found in MARKER.finditer(segment.text)}
    for n in class_positions(source.words):
        if source.words[n] != NUMBER:
            is_literal = source.kept.get(n) is Kind.VERBATIM or source.words[n] not in (PLACEHOLDER, CODE)
            spans[bounds[2 * n]] = bounds[2 * n + 1], is_literal
    edges = sorted({0, len(segment.text), *spans, *(stop for stop, _ in spans.values())})
    done, protected_until, is_literal = 0, 0, False
    for start, stop in pairwise([*edges, len(segment.text)]):
        if start in spans and spans[start][0] > protected_until:
            protected_until, is_literal = spans[start]
        is_protected = start < min(stop, protected_until)
        inside = tags_between(segment, start, stop)
        last = inside.start if is_protected and not is_literal else max(inside.stop, inside.start)
        for tag in (*segment.tags[done:last], None):
            end = tag.offset if tag else stop
            own = range(last, max(last, inside.stop)) if tag is None else range(0)
            if start < end:
                content = part_of(segment, start, end, own)
                yield Marked(content, start, is_literal) if is_protected else content.text
            if tag:
                yield Marked(Segment("", (tag._replace(offset=0),)), end)
            start = end
        done = max(last, inside.stop)
