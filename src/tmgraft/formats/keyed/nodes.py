"""Where each member of a locale file stands in its text, whatever the file's syntax."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from tmgraft.formats.keyed.messages import Form

BLANK_LINE = re.compile(r"\n[ \t]*\n")
COMMENT_SIGNS = re.compile(r"(?m)<!--|-->|/\*+|\*+/|^[ \t]*(?://+|[#!]+|\*)")


class Edit(NamedTuple):
    start: int
    stop: int
    text: str


@dataclass(eq=False, slots=True)
class Node:
    """A member reaches from `start` to `stop` in `document`. Its value, or a container's inside, is the inner span.

    A string has `text` and a container has `children`; a number or a null has neither. The stretch from
    `gap_start` to `start` lies between the member and the one before. A `borrowed` node stands elsewhere in the file.
    """

    document: str = field(repr=False)
    name: str
    start: int
    stop: int
    inner_start: int
    inner_stop: int
    text: str | None = None
    children: dict[str, Node] | None = None
    is_array: bool = False
    is_borrowed: bool = False
    gap_start: int = 0
    last_stop: int | None = None

    def add(self, child: Node) -> None:
        """Append a member. Of two with one name the later counts, as it does on most platforms."""
        assert self.children is not None
        child.gap_start = self.inner_start if self.last_stop is None else self.last_stop
        self.children.pop(child.name, None)
        self.children[child.name], self.last_stop = child, child.stop

    @property
    def members(self) -> dict[str, Node]:
        return self.children or {}

    def find(self, *path: str) -> Node | None:
        node: Node | None = self
        for name in path:
            node = node.members.get(name) if node else None
        return node

    def text_at(self, *path: str) -> str:
        return (node.text or "") if (node := self.find(*path)) else ""

    def leaves(self, path: Form = ()) -> Iterator[tuple[Form, str]]:
        """Yield every string at or below this node, with its path."""
        if self.text is not None:
            yield path, self.text
        for name, child in self.members.items():
            yield from child.leaves((*path, name))

    @property
    def inner(self) -> str:
        return self.document[self.inner_start : self.inner_stop]

    @property
    def head(self) -> str:
        """The member's text before its value: a key with its separator, or a start tag."""
        return self.document[self.start : self.inner_start]

    @property
    def gap(self) -> str:
        return self.document[self.gap_start : self.start]

    @property
    def indent(self) -> str:
        line = self.document[self.document.rfind("\n", 0, self.start) + 1 : self.start]
        return line[: len(line) - len(line.lstrip(" \t"))]

    @property
    def lead(self) -> int:
        """Where the comments start that stand directly above the member. Without any, it is `start`."""
        above = BLANK_LINE.split(self.gap)[-1]
        if len(above) == len(self.gap) and self.gap_start:
            above = above.partition("\n")[2]  # the rest of that line belongs to the member before
        return self.start - len(above.lstrip())

    @property
    def comment(self) -> str:
        if not self.gap.strip():
            return ""
        return " ".join(COMMENT_SIGNS.sub("", self.document[self.lead : self.start]).split())
