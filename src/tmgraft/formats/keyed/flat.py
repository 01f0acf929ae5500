"""Files that are a plain list of entries, one below the other."""

import re
from collections.abc import Iterator

from tmgraft.formats.keyed.editing import Patch, commonest, model_of
from tmgraft.formats.keyed.locale_file import LocaleFile
from tmgraft.formats.keyed.messages import Message
from tmgraft.formats.keyed.nodes import Edit, Node


class FlatFile(LocaleFile):
    def empty_root(self) -> Node:
        return Node(self.text, "", 0, len(self.text), 0, len(self.text), None, {})

    def read_messages(self) -> Iterator[Message]:
        for name, node in self.root.members.items():
            yield Message(name, (name,), dict(node.leaves()), self.line_at(node.start), comment=node.comment)

    def skeleton(self, language: str) -> str:
        return ""

    def equals_sign(self, pattern: re.Pattern[str], default: str) -> str:
        """Return what most entries have between key and value, which `pattern` finds at the end of their heads."""
        heads = (one.head for one in self.sample.members.values() if one.text)
        return commonest((found[0] for found in map(pattern.search, heads) if found), default)

    def filled(self, node: Node, patch: Patch, model: Node | None) -> Iterator[Edit]:
        if node is not self.root:
            yield from super().filled(node, patch, model)
            return
        is_spaced = self.is_spaced([one.gap for one in self.sample.members.values()][1:])
        members = [
            self.member(name, patch[name], model_of(name, model), "") for name in self.ordered(node, patch, model)
        ]
        before = "" if not self.text or self.text.endswith("\n\n") else "\n" if self.text.endswith("\n") else "\n\n"
        yield Edit(node.stop, node.stop, before + ("\n" + "\n" * is_spaced).join(members) + "\n")
