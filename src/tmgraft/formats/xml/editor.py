"""Edit an XML document by splicing its text, so that every byte outside the edits stays as it was."""

import re
from typing import NamedTuple

from lxml import etree

from tmgraft.formats.xml.parsing import escape_attribute

MARKUP = re.compile(
    r"""<!--.*?-->|<!\[CDATA\[.*?]]>|<\?.*?\?>|<!DOCTYPE[^>\[]*(?:\[.*?]\s*)?>|(<(?:[^>"']|"[^"]*"|'[^']*')*+>)""",
    re.DOTALL,
)
ATTRIBUTE = re.compile(r"""([^\s=<]+)\s*=\s*("[^"]*"|'[^']*')""")


class Extent(NamedTuple):
    """Where an element, and its content, start and stop in the text."""

    start: int
    content_start: int
    content_stop: int
    stop: int


class XmlEditor:
    def __init__(self, text: str, root: etree._Element) -> None:
        self.text = text
        self.extents: dict[etree._Element, Extent] = {}
        self._contents: dict[etree._Element, str] = {}
        self._start_tags: dict[etree._Element, str] = {}
        self._insertions: dict[int, str] = {}
        elements = root.iter(etree.Element)
        unclosed: list[tuple[etree._Element, re.Match[str]]] = []
        for tag in filter(lambda found: found[1], MARKUP.finditer(text)):
            if tag[1].endswith("/>"):
                self.extents[next(elements)] = Extent(tag.start(), tag.end(), tag.end(), tag.end())
            elif tag[1].startswith("</"):
                element, opening = unclosed.pop()
                self.extents[element] = Extent(*opening.span(), *tag.span())
            else:
                unclosed.append((next(elements), tag))

    def whole(self, element: etree._Element) -> str:
        return self.text[self.extents[element].start : self.extents[element].stop]

    def start_tag(self, element: etree._Element) -> str:
        return self.text[self.extents[element].start : self.extents[element].content_start]

    def end_tag(self, element: etree._Element) -> str:
        return self.text[self.extents[element].content_stop : self.extents[element].stop]

    def content(self, element: etree._Element, replacements: dict[etree._Element, str]) -> str:
        """An element's content, with other content for some of its descendants."""
        edits = [edit for inner, content in replacements.items() for edit in self._content_edits(inner, content)]
        return self._spliced(self.extents[element].content_start, self.extents[element].content_stop, edits)

    def indentation(self, element: etree._Element) -> str:
        before = self.text[max(0, self.extents[element].start - 200) : self.extents[element].start]
        return found[0] if (found := re.search(r"\r?\n[ \t]*\Z", before)) else ""

    def set_content(self, element: etree._Element, content: str) -> None:
        self._contents[element] = content

    def insert_after(self, element: etree._Element, markup: str) -> None:
        """After whatever was inserted there earlier."""
        self._insert(self.extents[element].stop, markup)

    def insert_before(self, element: etree._Element, markup: str) -> None:
        self._insert(self.extents[element].start, markup)

    def set_attribute(self, element: etree._Element, name: str, value: str) -> None:
        self._start_tags[element] = with_attribute(
            self._start_tags.get(element) or self.start_tag(element), name, value
        )

    def remove_attribute(self, element: etree._Element, name: str) -> None:
        self._start_tags[element] = without_attribute(self._start_tags.get(element) or self.start_tag(element), name)

    def result(self, start: int, stop: int) -> str:
        """A stretch of the text, with the edits that lie in it."""
        edits = [(place, place, text) for place, text in self._insertions.items()]
        edits += [(*self.extents[e][:2], tag) for e, tag in self._start_tags.items() if e not in self._contents]
        edits += [edit for element, content in self._contents.items() for edit in self._content_edits(element, content)]
        return self._spliced(start, stop, [edit for edit in edits if start <= edit[0] <= edit[1] <= stop])

    def _insert(self, place: int, markup: str) -> None:
        self._insertions[place] = self._insertions.get(place, "") + markup

    def _content_edits(self, element: etree._Element, content: str) -> list[tuple[int, int, str]]:
        tag, extent = self._start_tags.get(element) or self.start_tag(element), self.extents[element]
        if tag.endswith("/>"):
            name = re.split(r"[\s/]", tag[1:])[0]
            return [(extent.start, extent.stop, f"{tag[:-2].rstrip()}>{content}</{name}>")]
        return [(extent.start, extent.content_stop, tag + content)]

    def _spliced(self, start: int, stop: int, edits: list[tuple[int, int, str]]) -> str:
        parts = []
        for edit_start, edit_stop, text in sorted(edits):
            parts += [self.text[start:edit_start], text]
            start = edit_stop
        return "".join(parts) + self.text[start:stop]


def with_attribute(start_tag: str, name: str, value: str) -> str:
    setting = f'{name}="{escape_attribute(value)}"'
    for found in ATTRIBUTE.finditer(start_tag):
        if found[1] == name:
            return start_tag[: found.start()] + setting + start_tag[found.end() :]
    end = "/>" if start_tag.endswith("/>") else ">"
    return f"{start_tag.removesuffix(end).rstrip()} {setting}{end}"


def without_attribute(start_tag: str, name: str) -> str:
    for found in ATTRIBUTE.finditer(start_tag):
        if found[1] == name:
            return start_tag[: found.start()].rstrip() + start_tag[found.end() :]
    return start_tag
