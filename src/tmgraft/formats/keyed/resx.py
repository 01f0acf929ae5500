"""The `.resx` and `.resw` files of .NET. Only `data` without a type is text."""

from collections.abc import Iterable, Iterator
from typing import Any

from tmgraft.formats.keyed.messages import Message
from tmgraft.formats.keyed.nodes import Edit, Node
from tmgraft.formats.keyed.xml_syntax import XmlFile, mixed_text
from tmgraft.formats.xml.parsing import escape_attribute, escape_text, local_name

# No name of a resource starts so, which keeps headers and the schema apart from them.
HEADER = "\0"


class Resx(XmlFile):
    kind, title, suffixes, root_tag = "resx", "a .NET resource file", (".resx", ".resw"), "root"

    @classmethod
    def recognises(cls, name: str, head: str) -> bool:
        return True

    def parse(self) -> Node:
        top = self.parse_xml()
        root = self.node("", top)
        for element in top.iterchildren("{*}*"):
            tag, name = local_name(element), element.get("name", "")
            root.add(node := self.node(name if tag == "data" else f"{HEADER}{tag} {name}", element))
            is_text = element.get("type", "System.String").startswith("System.String") and not element.get("mimetype")
            for part in element.iterchildren("value", "comment") if tag == "data" and is_text else ():
                node.add(self.node(part.tag, part, mixed_text(self.content(part))))
        return root

    def read_messages(self) -> Iterator[Message]:
        """Names that start with `>>` are the form designer's own. `{Locked}` in a comment means do not translate."""
        for name, node in self.root.members.items():
            if node.find("value"):
                texts, comment = {(): node.text_at("value")}, node.text_at("comment")
                is_text = not name.startswith(">>") and "{locked}" not in comment.lower()
                line = self.line_at(node.start)
                yield Message(
                    name, (name, "value"), dict(texts.items()), line, comment=comment, is_translatable=is_text
                )

    def skeleton(self, language: str) -> str:
        return self.without_members(lambda node: node.name.startswith((f"{HEADER}resheader", f"{HEADER}schema")))

    def member(self, name: str, value: Any, model: Node | None, indent: str) -> str:
        if isinstance(value, str):
            return f"<value>{escape_text(value)}</value>"
        return f'<data name="{escape_attribute(name)}" xml:space="preserve">{self.block(value, model, indent)}</data>'

    def replaced(self, node: Node, value: Any, model: Node | None) -> Iterable[Edit]:
        return [self.with_content(node, escape_text(value))]
