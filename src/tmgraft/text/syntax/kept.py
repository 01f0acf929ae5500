"""The spans of a parsed string that reach the translation unchanged, each as one token."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from tmgraft.formats.segment import Segment
from tmgraft.text.segments import tags_between
from tmgraft.text.syntax.constructs import Construct, Kind

# What clings to an argument and is no word to translate. Before it: the letter or sign of "v%s" and "#%d". After it: a
# unit or an ending, the rest of a name, or a percent sign.
PREFIX = re.compile(r"(?<![^\s(])[A-Za-z#]")
SUFFIX = re.compile(r"[A-Za-z]{1,3}(?![^\W_])|[A-Z0-9]*+_\w*+|%(?![^\s).,])")
# With one of these between them and no space, arguments make one value, such as "%u.%u", "%d/%d" or "%s:%d".
BINDING_SIGNS = ".:/=@x×"


class Kept(NamedTuple):
    """Characters `start:stop` of the parsed text are one token. `nested` is the construct, if it has branches."""

    start: int
    stop: int
    kind: Kind
    nested: Construct | None = None


def merged(segment: Segment, spans: Iterable[Kept]) -> list[Kept]:
    """Spans that overlap become one, and so do plain arguments that make one value."""
    result: list[Kept] = []
    for span in sorted(spans, key=lambda span: (span.start, -span.stop)):
        span = _fitted(segment, span)
        if span.start >= span.stop:
            continue
        if not result or not (span.start < result[-1].stop or _are_one_value(segment, result[-1], span)):
            result.append(span)
            continue
        last = result[-1]
        kind = Kind.ARGUMENT if span.kind is Kind.ARGUMENT and last.kind is not Kind.BREAK else last.kind
        result[-1] = Kept(last.start, max(last.stop, span.stop), kind, last.nested if span.stop <= last.stop else None)
    return result


def _fitted(segment: Segment, span: Kept) -> Kept:
    """Only a break keeps white space at its edges. An argument takes in what clings to it."""
    if span.kind is Kind.BREAK or span.nested:
        return span
    text, content = segment.text, segment.text[span.start : span.stop]
    start, stop = span.stop - len(content.lstrip()), span.start + len(content.rstrip())
    if span.kind is Kind.ARGUMENT:
        if start and PREFIX.match(text, start - 1) and not tags_between(segment, start, start, with_edges=True):
            start -= 1
        if suffix := SUFFIX.match(text, stop):
            stop = suffix.end()
    return span._replace(start=start, stop=stop)


def _are_one_value(segment: Segment, first: Kept, second: Kept) -> bool:
    if not all(span.kind is Kind.ARGUMENT and not span.nested for span in (first, second)):
        return False
    is_bound = second.start == first.stop + 1 and segment.text[first.stop] in BINDING_SIGNS
    return second.start == first.stop or (is_bound and not tags_between(segment, first.stop, second.start, True))
