"""Project Fluent. A message's value is one text with its selections, and each attribute is another."""

import re
from collections.abc import Iterable, Iterator, Sequence
from textwrap import dedent
from typing import Any

from tmgraft.formats.keyed.editing import Patch, commonest
from tmgraft.formats.keyed.flat import FlatFile
from tmgraft.formats.keyed.messages import Form, Message
from tmgraft.formats.keyed.nodes import Edit, Node

NAME = r"[a-zA-Z][\w-]*+"
COMMENTS = re.compile(r"(?: *+\n|#{1,3}(?: [^\n]*+)?(?:\n|\Z)| ++\Z)*+")
# An entry goes on to the next line that could start one. Inside braces it may go further, which only the parser knows.
ENTRY = re.compile(rf"(-?{NAME}) *+= *+(?:[^\n]++|\n(?![a-zA-Z#-]))*+", re.ASCII)
# A value of one line, with no placeables but variables, needs no parser.
SIMPLE = re.compile(rf"(?:[^{{}}\n]++|\{{ *+\${NAME} *+\}})++", re.ASCII)
# These attributes hold a key or a style, and no words.
KEPT_ATTRIBUTE = re.compile(r"(?i).*accesskey|key|keycode|style")
VALUE = ""


def _pattern(raw: str) -> str:
    first, _, rest = raw.partition("\n")
    return f"{first}\n{dedent(rest)}".strip(" \n") if first.strip(" ") else dedent(rest).strip("\n").rstrip(" \n")


class Fluent(FlatFile):
    kind, title, suffixes = "fluent", "Fluent", (".ftl",)

    def parse(self) -> Node:
        root, position = self.empty_root(), 0
        while (gap := COMMENTS.match(self.text, position)) and gap.end() < len(self.text):
            if not (found := ENTRY.match(self.text, gap.end())):
                raise self.error(gap.end(), "expected a Fluent message or a comment")
            try:
                root.add(node := self._entry(found))
            except RecursionError:
                raise self.error(found.start(), "its placeables are nested too deep", "Flatten them.") from None
            position = node.stop
        return root

    def _entry(self, found: re.Match[str]) -> Node:
        from fluent.syntax import FluentParser, ast

        start, raw = found.start(), found[0].rstrip(" \n")
        value_start = start + raw.index("=") + 1
        node = Node(self.text, found[1], start, start + len(raw), value_start, start + len(raw), None, {})
        spans = [(VALUE, start, node.stop)]
        if not SIMPLE.fullmatch(node.inner):
            entry: Any = FluentParser().parse_entry(raw)
            if isinstance(entry, ast.Junk):
                entry = FluentParser().parse_entry(self.text[start:])
            if not isinstance(entry, ast.Message | ast.Term):
                fault = entry.annotations[0]
                position = start + min(fault.span.start, len(raw))
                raise self.error(position, f"the Fluent is not valid ({fault.message})")
            parts: list[tuple[str, Any]] = [(VALUE, entry.value), *((one.id.name, one) for one in entry.attributes)]
            spans = [(name, start + bool(name) * one.span.start, start + one.span.end) for name, one in parts if one]
        for name, first, stop in spans:
            stop = first + len(self.text[first:stop].rstrip(" \n"))
            inner_start = self.text.index("=", first) + 1
            node.add(Node(self.text, name, first, stop, inner_start, stop, _pattern(self.text[inner_start:stop])))
            node.stop = node.inner_stop = stop
        return node

    def read_messages(self) -> Iterator[Message]:
        """A term is a name that messages refer to, so a translation that lacks it gets a copy."""
        for name, node in self.root.members.items():
            texts: dict[Form, str] = {(part,) if part else (): one.text or "" for part, one in node.members.items()}
            kept = frozenset[Form](
                form for form in texts if form and (name[0] == "-" or KEPT_ATTRIBUTE.fullmatch(form[0]))
            )
            flags = ("fluent-type", *["read-only"] * (name[0] == "-"))
            yield Message(name, (name,), texts, self.line_at(node.start), comment=node.comment, flags=flags, kept=kept)

    def completes(self, own: Message, original: Message, form: Form) -> bool:
        return bool(form)

    def path_of(self, original: Message, form: Form) -> Sequence[str]:
        return original.key, *(form or [VALUE])

    def as_read(self, text: str) -> str:
        return _pattern(self._value(text, " "))

    def start_of(self, anchor: Node, model: Node | None) -> int:
        """A comment with one sign directly above a message is that message's."""
        found = re.search(r"(?m)(?:^#(?: .*)?\n)*\Z", anchor.gap)
        return anchor.start - len(found[0] if found else "")

    def edits(self, node: Node, patch: Patch, model: Node | None) -> Iterator[Edit]:
        if node is self.root:
            yield from super().edits(node, patch, model)
            return
        for name, value in patch.items():
            child = node.find(name)
            yield from (
                self.replaced(child, value, None) if child else [Edit(node.stop, node.stop, self._part(name, value))]
            )

    @property
    def _unit(self) -> str:
        return commonest(re.findall(r"=\n( +)", self.styled.text), "    ")

    def member(self, name: str, value: Any, model: Node | None, indent: str) -> str:
        names = dict.fromkeys([VALUE, *(model.members if model else ()), *value])
        return f"{name} =" + "".join(self._part(part, value[part]) for part in names if part in value)

    def replaced(self, node: Node, value: Any, model: Node | None) -> Iterable[Edit]:
        return [Edit(node.inner_start, node.inner_stop, self._value(value, node.indent + self._unit))]

    def _part(self, name: str, text: str) -> str:
        return f"\n{self._unit}.{name} ={self._value(text, 2 * self._unit)}" if name else self._value(text, self._unit)

    def _value(self, text: str, indent: str) -> str:
        """Return what follows the equals sign. A line of its own must not start as a variant or an attribute does."""
        first, *rest = text.strip(" \n").split("\n")
        start = f"\n{indent}" if rest and first[:1] not in "[*." else " "
        return start + "\n".join([first, *(indent * bool(line.strip(" ")) + line for line in rest)])
