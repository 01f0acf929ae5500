"""The `messages.json` of a browser extension. Each translation must define the placeholders that it uses."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from tmgraft.formats.keyed.editing import commonest
from tmgraft.formats.keyed.json_syntax import JsonFile
from tmgraft.formats.keyed.messages import Message
from tmgraft.formats.keyed.nodes import Node

FIRST_ENTRY = re.compile(r'\s*\{[^{}]*\{(?:[^{}"]|"(?:[^"\\]|\\.)*+")*?"message"\s*:')


class Chrome(JsonFile):
    kind, title, suffixes = "chrome", "the messages.json of a browser extension", (".json",)
    subtag_separator = "_"

    @classmethod
    def recognises(cls, name: str, head: str) -> bool:
        return name.endswith("messages.json") and ("_locales/" in name or bool(FIRST_ENTRY.match(head)))

    def read_messages(self) -> Iterator[Message]:
        """Browsers ignore the case of a name, so the source's spelling is the key."""
        keys = {key.lower(): key for key in (self.source.messages if self.source else ())}
        for name, node in self.root.members.items():
            if (message := node.find("message")) and message.text is not None:
                flags = ("sh-format",) * bool(re.search(r"\$[1-9]", message.text))
                line, comment = self.line_at(node.start), node.text_at("description")
                key = keys.get(name.lower(), name)
                yield Message(key, (name, "message"), {(): message.text}, line, comment=comment, flags=flags)

    @cached_property
    def _style(self) -> tuple[bool, bool]:
        """Whether most entries stand on one line, and whether the translations repeat the descriptions."""
        entries = self.sample.members.values()
        is_inline = commonest(("\n" not in one.inner for one in entries), False)
        return is_inline, self.styled is not self.source and any(one.find("description") for one in entries)

    def member(self, name: str, value: Any, model: Node | None, indent: str) -> str:
        is_inline, is_described = self._style
        if model and isinstance(value, dict):
            value = {
                part: one for part, one in self.completed(value, model).items() if is_described or part != "description"
            }
        return self.value(name, None, "") + self.colon + self.value(value, model, indent, is_inline)
