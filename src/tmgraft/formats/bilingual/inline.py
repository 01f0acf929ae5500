"""Read the inline elements of a TMX or XLIFF segment as text and tags."""

from collections.abc import Mapping

from lxml import etree

from tmgraft.core.errors import InputError
from tmgraft.core.files import limits
from tmgraft.formats.segment import Segment, Tag, TagKind
from tmgraft.formats.xml.parsing import local_name

OPENING, CLOSING = {"bpt", "bx", "sc"}, {"ept", "ex", "ec"}
CODES = OPENING | CLOSING | {"ph", "it", "ut", "x", "cp", "sm", "em"}


class InlineReader:
    """Reads the segments of one unit. After `read`, `elements` has the element behind each tag.

    Text that must not be translated becomes a lone tag whose element is None. XLIFF 2 can switch translation off in
    one segment and on again in a later one, so the reader keeps that state. Tracked changes count as accepted.
    """

    def __init__(
        self, file: str, unit: int, original_data: Mapping[str, str] | None = None, is_on: bool = True
    ) -> None:
        self._file, self._unit = file, unit
        self._data = original_data or {}
        self._switches: dict[object, bool] = {} if is_on else {None: False}
        self.elements: list[etree._Element | None] = []

    def read(self, element: etree._Element) -> Segment:
        self.elements = []
        if len(element) or self._switches:
            self._text = ""
            self._tags: list[Tag] = []
            self._open: dict[str, list[int]] = {}
            self._walk(element, 0)
            segment = Segment(self._text, tuple(self._tags))
        else:
            segment = Segment(element.text or "")
        if len(segment.text) > limits.SEGMENT_CHARACTERS:
            raise self._refusal(element, f"a segment has over {limits.SEGMENT_CHARACTERS:,} characters")
        return segment

    def _refusal(self, element: etree._Element, cause: str) -> InputError:
        return InputError(f"{self._file}, line {element.sourceline}, unit {self._unit}: {cause}. Split or remove it.")

    def _walk(self, parent: etree._Element, depth: int) -> None:
        if depth > limits.INLINE_NESTING:
            raise self._refusal(parent, f"a segment's elements are nested over {limits.INLINE_NESTING} deep")
        self._add_text(parent.text)
        for child in parent:
            name = local_name(child)
            if name in CODES:
                self._add_code(child, name)
            elif change := _tracked_change(child):
                if change == "insertion":
                    self._walk(child, depth + 1)
            elif name and _is_protected(child):
                self._add("lone", "".join(child.itertext()), child)
            elif name and not len(child) and not child.text:
                self._add("lone", "", child)
            elif name:
                start = self._add("lone", self._data.get(child.get("dataRefStart"), ""), child)
                if child.get("translate"):
                    self._switches[child] = child.get("translate") == "yes"
                self._walk(child, depth + 1)
                self._switches.pop(child, None)
                self._close(start, self._data.get(child.get("dataRefEnd"), ""), child)
            self._add_text(child.tail)
            if len(self._tags) > limits.SEGMENT_TAGS:
                raise self._refusal(child, f"a segment has over {limits.SEGMENT_TAGS:,} tags")

    def _add_text(self, text: str | None) -> None:
        if text and self._switches and not next(reversed(self._switches.values())):
            self._add("lone", text, None)
        elif text:
            self._text += text

    def _add_code(self, element: etree._Element, name: str) -> None:
        code = "".join(element.itertext()) if len(element) else element.text or ""
        code = code or self._data.get(element.get("dataRef"), "")
        link = element.get("i") or element.get("rid") or element.get("startRef") or element.get("id") or ""
        if name == "sm" and element.get("translate"):
            self._switches[link] = element.get("translate") == "yes"
        elif name == "em":
            self._switches.pop(link, None)
        if (name in CLOSING or name == "em") and self._open.get(link):
            self._close(self._open[link].pop(), code, element)
            return
        index = self._add("lone", code, element)
        if name in OPENING or name == "sm":
            self._open.setdefault(link, []).append(index)

    def _add(self, kind: TagKind, code: str, element: etree._Element | None, pair: int = 0, key: str = "") -> int:
        if element is not None and kind == "lone":
            key = element.get("x") or element.get("id") or ""
        self._tags.append(Tag(len(self._text), kind, code, pair, key))
        self.elements.append(element)
        return len(self._tags) - 1

    def _close(self, start: int, code: str, element: etree._Element) -> None:
        """A tag counts as lone until its other half arrives."""
        self._tags[start] = self._tags[start]._replace(kind="open", pair=start + 1)
        self._add("close", code, element, start + 1, self._tags[start].key)


def _tracked_change(element: etree._Element) -> str | None:
    """Trados names the kind of change in `mtype`, and memoQ in an attribute of its own."""
    kind = element.get("{MQXliff}tctype") or element.get("mtype", "")
    return {"x-sdl-added": "insertion", "ins": "insertion", "x-sdl-deleted": "deletion", "del": "deletion"}.get(kind)


def _is_protected(element: etree._Element) -> bool:
    is_off = element.get("translate") == "no" or element.get("mtype") == "protected"
    return is_off and not any(inner.get("translate") == "yes" for inner in element.iterdescendants(etree.Element))
