"""Apple's `.stringsdict`, a property list in which a format string refers to variables that have plural forms."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from tmgraft.formats.keyed.messages import Message
from tmgraft.formats.keyed.nodes import Edit, Node
from tmgraft.formats.keyed.xml_syntax import Element, XmlFile, mixed_text
from tmgraft.formats.plurals import CATEGORIES
from tmgraft.formats.xml.parsing import escape_text

RULE, VALUE_TYPE = "NSStringFormatSpecTypeKey", "NSStringFormatValueTypeKey"


class Stringsdict(XmlFile):
    kind, title, suffixes, root_tag = "stringsdict", "an Apple .stringsdict file", (".stringsdict",), "plist"
    empty_is_missing, universal_categories, default_indent = True, ("zero",), "\t"

    @classmethod
    def recognises(cls, name: str, head: str) -> bool:
        return True

    def parse(self) -> Node:
        top = self.parse_xml()
        if top.find("dict") is None:
            raise self.error(self.extents[top].start, "the property list holds no <dict>")
        self._values = dict[Node, Node]()
        return self._node("", top.find("dict"), top.find("dict"), 0)

    def _node(self, name: str, key: Element, value: Element, depth: int) -> Node:
        """A member is a key with the value that follows it."""
        text = None if value.tag == "dict" else mixed_text(self.content(value))
        node = self.node(name, value, text)
        self._values[node], node.start = self.node(name, value, text), self.extents[key].start
        self.check_depth(node.start, depth)
        children = list(value.iterchildren("{*}*")) if value.tag == "dict" else []
        for number, own_key in enumerate(children[::2]):
            if own_key.tag != "key" or 2 * number + 1 == len(children) or children[2 * number + 1].tag == "key":
                raise self.error(self.extents[own_key].start, "expected a <key> and then its value")
            node.add(self._node(own_key.text or "", own_key, children[2 * number + 1], depth + 1))
        return node

    def read_messages(self) -> Iterator[Message]:
        for name, node in self.root.members.items():
            texts = dict(node.leaves())
            rules = [form[:-1] for form, text in texts.items() if form[-1:] == (RULE,) and "Plural" in text]
            kept = frozenset(form for form in texts if form[-1:] in ((RULE,), (VALUE_TYPE,)))
            yield Message(name, (name,), texts, self.line_at(node.start), frozenset(rules), node.comment, kept=kept)

    def skeleton(self, language: str) -> str:
        return self.without_members()

    def order(self, container: Node, names: Sequence[str], model: Node | None) -> Sequence[str]:
        return (RULE, VALUE_TYPE, *CATEGORIES) if model and model.find(RULE) else super().order(container, names, model)

    def with_content(self, node: Node, content: str, start_tag: str | None = None) -> Edit:
        return super().with_content(self._values[node], content)

    def member(self, name: str, value: Any, model: Node | None, indent: str) -> str:
        key = f"<key>{escape_text(name)}</key>\n{indent}"
        if isinstance(value, str):
            return f"{key}<string>{escape_text(value)}</string>"
        return f"{key}<dict>{self.block(value, model, indent)}</dict>"

    def replaced(self, node: Node, value: Any, model: Node | None) -> Iterable[Edit]:
        return [self.with_content(node, escape_text(value))] if isinstance(value, str) else []
