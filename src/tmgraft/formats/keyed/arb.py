"""Flutter's Application Resource Bundle: flat JSON with ICU messages, and data about `key` under `@key`."""

from collections.abc import Iterator, Sequence

from tmgraft.formats.keyed.json_syntax import JsonFile
from tmgraft.formats.keyed.messages import Message
from tmgraft.formats.keyed.nodes import Node


class Arb(JsonFile):
    kind, title, suffixes = "arb", "ARB", (".arb",)
    empty_is_missing, subtag_separator = True, "_"

    def read_messages(self) -> Iterator[Message]:
        for name, node in self.root.members.items():
            if not name.startswith("@") and node.text is not None:
                comment, context = (self.root.text_at(f"@{name}", part) for part in ("description", "context"))
                is_text = self.root.text_at(f"@{name}", "type") not in ("image", "css")
                line = self.line_at(node.start)
                yield Message(
                    name, (name,), {(): node.text}, line, frozenset(), comment, context, is_translatable=is_text
                )

    def skeleton(self, language: str) -> str:
        return f'{{\n{self.indent_unit}"@@locale"{self.colon}"{self.spelling(language)}"\n}}\n'

    def last_of(self, container: Node, anchor: Node) -> Node:
        """A message stays with its data, and after the file's own."""
        for node in container.members.values():
            follows = node.gap_start == anchor.stop
            if follows and (node.name == f"@{anchor.name}" or node.name[:2] == anchor.name[:2] == "@@"):
                anchor = node
        return anchor

    def order(self, container: Node, names: Sequence[str], model: Node | None) -> Sequence[str]:
        own = [name for name in container.members if name.startswith("@@")][:1]
        return own + [name for name in (model.members if model else ()) if not name.startswith("@")]
