"""Write TMX 1.4b."""

from collections.abc import Iterable, Iterator, Mapping
from importlib.metadata import version

from tmgraft.formats.segment import Segment, Unit
from tmgraft.formats.xml.parsing import escape_attribute, escape_text


def tmx_lines(units: Iterable[tuple[Unit, Mapping[str, str]]], source: str, target: str) -> Iterator[str]:
    """The document for units that each come with their properties, whose names should start with `x-`."""
    source, target = escape_attribute(source), escape_attribute(target)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n'
    yield (
        f'<header creationtool="tmgraft" creationtoolversion="{version("tmgraft")}" segtype="sentence" '
        f'o-tmf="tmgraft" adminlang="en" srclang="{source}" datatype="unknown"/>\n<body>\n'
    )
    for unit, properties in units:
        yield f'<tu changedate="{escape_attribute(unit.changed)}">\n' if unit.changed else "<tu>\n"
        for name, value in properties.items():
            yield f'<prop type="{escape_attribute(name)}">{escape_text(value)}</prop>\n'
        twins: dict[tuple[str, str, int], int] = {}
        yield f'<tuv xml:lang="{source}"><seg>{_inline(unit.source, twins)}</seg></tuv>\n'
        yield f'<tuv xml:lang="{target}"><seg>{_inline(unit.target, twins)}</seg></tuv>\n</tu>\n'
    yield "</body>\n</tmx>\n"


def _inline(segment: Segment, twins: dict[tuple[str, str, int], int]) -> str:
    """`twins` gives the same `x` to the nth tag of a kind with the same key, or else code, on both sides."""
    parts, position = [], 0
    numbers: dict[int, int] = {}
    seen: dict[tuple[str, str], int] = {}
    for tag in segment.tags:
        parts.append(escape_text(segment.text[position : tag.offset]))
        position, code = tag.offset, escape_text(tag.code)
        if tag.kind == "close":
            parts.append(f'<ept i="{numbers[tag.pair]}">{code}</ept>')
            continue
        identity = (tag.kind, tag.key or tag.code)
        seen[identity] = seen.get(identity, 0) + 1
        twin = twins.setdefault((*identity, seen[identity]), len(twins) + 1)
        if tag.kind == "open":
            parts.append(f'<bpt i="{numbers.setdefault(tag.pair, len(numbers) + 1)}" x="{twin}">{code}</bpt>')
        elif tag.code.startswith("</"):
            parts.append(f'<it pos="end" x="{twin}">{code}</it>')
        else:
            parts.append(f'<ph x="{twin}">{code}</ph>')
    return "".join(parts) + escape_text(segment.text[position:])
