"""Write TMX 1.4b."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from tmgraft.core.languages import language_tag
from tmgraft.formats.segment import Segment, Tag, Unit
from tmgraft.formats.xml.parsing import escape_attribute, escape_text

TMX_END = "</body>\n</tmx>\n"


def tmx_lines(units: Iterable[tuple[Unit, Mapping[str, str]]], source: str, target: str) -> Iterator[str]:
    """The document for units that each come with their properties, whose names should start with `x-`."""
    yield tmx_start(source)
    yield from tmx_unit_lines(units, source, target)
    yield TMX_END


def tmx_start(source: str) -> str:
    from importlib.metadata import version  # slow to import

    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n'
        f'<header creationtool="tmgraft" creationtoolversion="{version("tmgraft")}" segtype="sentence" '
        f'o-tmf="tmgraft" adminlang="en" srclang="{language_tag(source)}" datatype="unknown"/>\n<body>\n'
    )


def tmx_unit_lines(units: Iterable[tuple[Unit, Mapping[str, str]]], source: str, target: str) -> Iterator[str]:
    source, target = language_tag(source), language_tag(target)
    for unit, properties in units:
        yield f'<tu changedate="{escape_attribute(unit.changed)}">\n' if unit.changed else "<tu>\n"
        for name, value in {**properties, **({"x-context": unit.context} if unit.context else {})}.items():
            yield f'<prop type="{escape_attribute(name)}">{escape_text(value)}</prop>\n'
        twins: dict[tuple[str, str, int], int] = {}
        yield f'<tuv xml:lang="{source}"><seg>{_inline(unit.source, twins)}</seg></tuv>\n'
        yield f'<tuv xml:lang="{target}"><seg>{_inline(unit.target, twins)}</seg></tuv>\n</tu>\n'


def _inline(segment: Segment, twins: dict[tuple[str, str, int], int]) -> str:
    """`twins` gives the same `x` to the nth tag of a kind with the same key, or else code, on both sides."""
    parts, position = [], 0
    numbers = _pair_numbers(segment.tags)
    seen: dict[tuple[str, str], int] = {}
    for index, tag in enumerate(segment.tags):
        parts.append(escape_text(segment.text[position : tag.offset]))
        position, code = tag.offset, escape_text(tag.code)
        if tag.kind == "close" and index in numbers:
            parts.append(f'<ept i="{numbers[index]}">{code}</ept>')
            continue
        identity = (tag.kind, tag.key or tag.code)
        seen[identity] = seen.get(identity, 0) + 1
        twin = twins.setdefault((*identity, seen[identity]), len(twins) + 1)
        if index in numbers:
            parts.append(f'<bpt i="{numbers[index]}" x="{twin}">{code}</bpt>')
        elif tag.kind == "open":
            parts.append(f'<it pos="begin" x="{twin}">{code}</it>')
        elif tag.kind == "close" or tag.code.startswith("</"):
            parts.append(f'<it pos="end" x="{twin}">{code}</it>')
        else:
            parts.append(f'<ph x="{twin}">{code}</ph>')
    return "".join(parts) + escape_text(segment.text[position:])


def _pair_numbers(tags: Sequence[Tag]) -> dict[int, int]:
    """The `i` of each tag that has its other half, by index. A pair that a translation repeats gets a new one."""
    opened: dict[int, list[int]] = {}
    halves = []
    for index, tag in enumerate(tags):
        if tag.kind == "open":
            opened.setdefault(tag.pair, []).append(index)
        elif tag.kind == "close" and opened.get(tag.pair):
            halves.append((opened[tag.pair].pop(), index))
    return {index: number for number, both in enumerate(sorted(halves), start=1) for index in both}
