"""Apple's `.strings`, an old-style property list of `"key" = "value";` in UTF-8 or UTF-16."""

import re
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from tmgraft.formats.keyed.escapes import INVISIBLE, NAMED, joined_surrogates, unicode_escape
from tmgraft.formats.keyed.flat import FlatFile
from tmgraft.formats.keyed.nodes import Edit, Node

SPACE = r"(?:\s++|//[^\n]*+|/\*.*?\*/)*+"
STRING = r""""(?:[^"\\]++|\\.)*+"|'(?:[^'\\]++|\\.)*+'|[\w$/:.-]++"""
ENTRY = re.compile(rf"({STRING}){SPACE}(?:={SPACE}({STRING}){SPACE})?;", re.DOTALL)
GAP = re.compile(rf"(?:{SPACE};)*+{SPACE}", re.DOTALL)
ESCAPE = re.compile(r"\\(?:[Uu]([0-9a-fA-F]{1,4})|([0-7]{1,3})|(.))", re.DOTALL)
LETTERS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
TO_ESCAPE, EQUALS = re.compile(rf'["\\{INVISIBLE}]'), re.compile(r" ?= ?\Z")


def _string(token: str) -> str:
    def character(found: re.Match[str]) -> str:
        return LETTERS.get(found[3], found[3]) if found[3] else chr(int(found[1], 16) if found[1] else int(found[2], 8))

    return joined_surrogates(ESCAPE.sub(character, token[1:-1])) if token[0] in "\"'" else token


def _quoted(text: str) -> str:
    named = NAMED | {'"': r"\"", "\\": r"\\"}
    return '"' + TO_ESCAPE.sub(lambda found: named.get(found[0]) or unicode_escape(found[0], "U"), text) + '"'


class AppleStrings(FlatFile):
    kind, title, suffixes = "strings", "an Apple .strings file", (".strings",)
    empty_is_missing = True
    trailer = re.compile(r"[ \t;]*(?://.*|/\*.*?\*/[ \t]*)?(?=\n|\Z)")

    def parse(self) -> Node:
        root, position = self.empty_root(), 0
        while (gap := GAP.match(self.text, position)) and gap.end() < len(self.text):
            if not (found := ENTRY.match(self.text, gap.end())):
                raise self.error(gap.end(), 'expected "key" = "value";')
            value, position = 2 if found[2] else 1, found.end()
            root.add(Node(self.text, _string(found[1]), *found.span(), *found.span(value), _string(found[value])))
        return root

    @cached_property
    def _equals(self) -> str:
        return self.equals_sign(EQUALS, " = ")

    def member(self, name: str, value: Any, model: Node | None, indent: str) -> str:
        return f"{_quoted(name)}{self._equals}{_quoted(value)};"

    def replaced(self, node: Node, value: Any, model: Node | None) -> Iterable[Edit]:
        if node.head:
            return [Edit(node.inner_start, node.inner_stop, _quoted(value))]
        return [Edit(node.start, node.stop, self.member(node.name, value, model, ""))]
