"""What the XML formats share: parsing into nodes, and text that is mixed with inline elements."""

import re
from collections.abc import Callable, Collection, Iterator
from html import unescape
from typing import Any

from lxml import etree

from tmgraft.formats.keyed.editing import Patch, model_of
from tmgraft.formats.keyed.locale_file import LocaleFile
from tmgraft.formats.keyed.nodes import Edit, Node
from tmgraft.formats.xml.editor import XmlEditor
from tmgraft.formats.xml.parsing import PARSER_OPTIONS, local_name, root_name, syntax_error

Element = Any
MARKUP = r"""<(?:[^>"']|"[^"]*"|'[^']*')*+>|&(?!(?:amp|lt|gt|quot|apos);)[\w.:-]+;"""
PIECE = re.compile(rf"<!--.*?-->|<\?.*?\?>|<!\[CDATA\[(.*?)]]>|({MARKUP})|([^<&]++|&#?\w+;)", re.DOTALL)
REFERENCE = re.compile(r"&#(x?)(\w+);")


def pieces(content: str) -> Iterator[tuple[str, bool]]:
    """Yield an element's content as decoded text and raw markup, each with whether it is markup."""
    for found in PIECE.finditer(content):
        if found[3] and found[3][0] == "&":
            number = REFERENCE.fullmatch(found[3])
            yield chr(int(number[2], 16 if number[1] else 10)) if number else unescape(found[3]), False
        elif text := found[1] or found[2] or found[3]:
            yield text, bool(found[2])


def mixed_text(content: str) -> str:
    return "".join(text for text, _ in pieces(content)) if "<" in content or "&" in content else content


def markup_in(*nodes: Node | None) -> set[str]:
    return {text for node in nodes if node for text, is_markup in pieces(node.inner) if is_markup}


def mixed_content(text: str, markup: Collection[str], escape: Callable[[str], str]) -> str:
    """Escape a text, except for the pieces of `markup` in it, which the source has as elements."""
    parts = re.split(f"({'|'.join(map(re.escape, markup))})", text) if markup else [text]
    return "".join(part if n % 2 else escape(part) for n, part in enumerate(parts))


class XmlFile(LocaleFile):
    root_tag: str
    encoding_errors, default_indent = "xmlcharrefreplace", "    "
    trailer = re.compile(r"[ \t]*(?:<!--.*?-->[ \t]*)?(?=\n)")

    @classmethod
    def recognises(cls, name: str, head: str) -> bool:
        return root_name(head) == cls.root_tag

    def parse_xml(self) -> Element:
        """The file is not repaired as a memory is, since the platform would not repair it."""
        try:
            top = etree.fromstring(self.text.encode(errors="replace"), etree.XMLParser(**PARSER_OPTIONS))
        except etree.XMLSyntaxError as error:
            raise syntax_error(self.name, error) from None
        self.extents = XmlEditor(self.text, top).extents
        if local_name(top) != self.root_tag:
            raise self.error(self.extents[top].start, f"the root element of {self.title} is <{self.root_tag}>")
        return top

    def node(self, name: str, element: Element, text: str | None = None) -> Node:
        """Return an element as a string, or without `text` as a container."""
        start, inner_start, inner_stop, stop = self.extents[element]
        return Node(self.text, name, start, stop, inner_start, inner_stop, text, {} if text is None else None)

    def content(self, element: Element) -> str:
        return self.text[self.extents[element].content_start : self.extents[element].content_stop]

    def without_members(self, keeps: Callable[[Node], bool] = lambda node: False) -> str:
        """Return the file's text up to the last member that it `keeps`, with the root closed."""
        kept = [node.stop for node in self.root.members.values() if keeps(node)]
        return self.text[: max(kept, default=self.root.inner_start)] + "\n" + self.text[self.root.inner_stop :]

    def with_content(self, node: Node, content: str, start_tag: str | None = None) -> Edit:
        tag = node.head if start_tag is None else start_tag
        if tag.endswith("/>"):
            return Edit(node.start, node.stop, f"{tag[:-2].rstrip()}>{content}</{tag[1:-2].split()[0]}>")
        return Edit(node.start, node.inner_stop, tag + content)

    def block(self, patch: Patch, model: Node | None, indent: str) -> str:
        """Return the content of a new container, with each member on a line of its own."""
        inner, names = indent + self.indent_unit, self.ordered(self.root, patch, model)
        lines = (f"\n{inner}{self.member(name, patch[name], model_of(name, model), inner)}" for name in names)
        return f"{''.join(lines)}\n{indent}"

    def filled(self, node: Node, patch: Patch, model: Node | None) -> Iterator[Edit]:
        if node.head.endswith("/>"):
            yield self.with_content(node, self.block(patch, model, node.indent))
        else:
            yield from super().filled(node, patch, model)
