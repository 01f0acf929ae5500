"""Cut an XML text, as it streams by, into parts that can each be parsed as a document."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from tmgraft.formats.xml.editor import MARKUP

NAME = re.compile(r"</?((?:[^\s/>:]+:)?([^\s/>]*))")


class XmlPart(NamedTuple):
    """`text[start:stop]` is the file's own. Round it stand the tags of the elements that are open where it is cut.

    `within` has the local names of those that are open at its start.
    """

    text: str
    start: int
    stop: int
    within: Sequence[str] = ()


class _Open(NamedTuple):
    """`opening` is an element's start tag, with those of its children that every part needs."""

    name: str
    opening: str
    closing: str
    holds_together: bool


def xml_parts(
    chunks: Iterable[str], units: Collection[str], size: int, repeated: str, holds_together: Callable[[str], object]
) -> Iterator[XmlPart]:
    """A part ends after `size` elements whose local names are in `units`.

    It does not end inside one, or inside an element whose start tag `holds_together`. Tags named `repeated` are given
    again in each part of their parent. If the text is not well formed, one of the parts is not.
    """
    text, prolog, position, count = "", None, 0, 0
    stack, within = list[_Open](), list[_Open]()
    for chunk in chunks:
        text, start = text + chunk, 0
        for found in MARKUP.finditer(text, position):
            position = found.end()
            if not (tag := found[1]) or not (name := NAME.match(tag)):
                continue
            prolog = text[: found.start()] if prolog is None else prolog
            if tag.startswith("</"):
                del stack[-1:]
                count += name[2] in units
                if count >= size and stack and not any(one.holds_together for one in stack):
                    yield _framed(prolog, within, text[start:position], stack)
                    within, start, count = list(stack), position, 0
                continue
            if name[2] == repeated and stack:
                stack[-1] = stack[-1]._replace(opening=f"{stack[-1].opening}{tag[:-1].removesuffix('/')}/>")
            if not tag.endswith("/>"):
                stack.append(_Open(name[2], tag, f"</{name[1]}>", name[2] in units or bool(holds_together(tag))))
        text, position = text[start:], position - start
    yield _framed(prolog or "", within, text, [])


def _framed(prolog: str, within: list[_Open], own: str, unclosed: list[_Open]) -> XmlPart:
    before = prolog + "".join(one.opening for one in within) if within else ""
    text = before + own + "".join(one.closing for one in reversed(unclosed))
    return XmlPart(text, len(before), len(before) + len(own), [one.name for one in within])
