"""Java's `.properties`, as `Properties.load` and `PropertyResourceBundle` read them: UTF-8, or else ISO 8859-1."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from tmgraft.formats.keyed.escapes import INVISIBLE, NAMED, joined_surrogates, unicode_escape
from tmgraft.formats.keyed.flat import FlatFile
from tmgraft.formats.keyed.messages import Message
from tmgraft.formats.keyed.nodes import Edit, Node

BLANK = r"(?:[ \t\f]|\\\n)*+"
KEY = r"(?:[^\\=: \t\f\n]++|\\\n[ \t\f]*+|\\.)*+"
LINE = re.compile(
    rf"[ \t\f\n]*+(?:[#!][^\n]*+|(?=.)({KEY}){BLANK}[=:]?{BLANK}((?:[^\\\n]++|\\.?)*+))",
    re.DOTALL,
)
ESCAPE = re.compile(r"\\(?:\n[ \t\f]*|u([0-9a-fA-F]{4})|(.)|\Z)", re.DOTALL)
LETTERS = dict(zip("fnrt", "\f\n\r\t", strict=True))
EQUALS, ARGUMENT = re.compile(r"(?<!\\) ?[=:] ?\Z"), re.compile(r"\{\d+\s*[,}]")
LONE_APOSTROPHE = re.compile(r"[^\W\d]'[^\W\d]")


class Properties(FlatFile):
    kind, title, suffixes = "properties", "a Java properties file", (".properties",)
    empty_is_missing, subtag_separator = True, "_"

    @classmethod
    def legacy_encoding(cls, data: bytes) -> str | None:
        is_unicode = b"\0" in data or data.decode(errors="ignore").encode() == data
        return None if is_unicode else "iso8859-1"

    def parse(self) -> Node:
        root, position = self.empty_root(), 0
        while found := LINE.match(self.text, position):
            position = found.end()
            if found[1] is not None:
                name, text = self._string(found, 1), self._string(found, 2)
                root.add(Node(self.text, name, found.start(1), position, *found.span(2), text))
        return root

    def _string(self, line: re.Match[str], group: int) -> str:
        def character(found: re.Match[str]) -> str:
            if found[2] == "u":
                raise self.error(line.start(group) + found.start(), r"\u needs four hexadecimal digits")
            return chr(int(found[1], 16)) if found[1] else LETTERS.get(found[2], found[2] or "")

        return joined_surrogates(ESCAPE.sub(character, line[group])) if "\\" in line[group] else line[group]

    def read_messages(self) -> Iterator[Message]:
        """Messages with arguments are MessageFormat's, unless they show that an apostrophe needs no doubling here."""
        messages = list(super().read_messages())
        formats = " ".join(one.texts[()] for one in messages if ARGUMENT.search(one.texts[()]))
        is_java = formats.count("''") >= len(LONE_APOSTROPHE.findall(formats))
        for one in messages:
            yield one._replace(flags=("java-format",)) if is_java and ARGUMENT.search(one.texts[()]) else one

    @cached_property
    def _equals(self) -> str:
        return self.equals_sign(EQUALS, "=")

    @cached_property
    def _to_escape(self) -> re.Pattern[str]:
        """Escapes are safe for any reader, so letters are written raw only where the file shows that they can be."""
        text = self.styled.text
        is_latin = self.encoding.codec == "iso8859-1"
        letters = "\x80-\U0010ffff" if text.isascii() else "\u0100-\U0010ffff" if is_latin else ""
        signs = "".join(sign for sign in ":=!#" if self._is_escaped(sign))
        return re.compile(rf"\A |[\\{INVISIBLE}{letters}{signs}]")

    def _is_escaped(self, sign: str) -> bool:
        values = "\n".join(one.inner for one in self.sample.members.values())
        return 2 * values.count("\\" + sign) > values.count(sign)

    @cached_property
    def _digits(self) -> str:
        return "04x" if re.search(r"\\u\d*[a-f]", self.styled.text) else "04X"

    def _escaped(self, text: str) -> str:
        def escape(found: re.Match[str]) -> str:
            is_sign = found[0] in "\\ :=!#"
            return "\\" + found[0] if is_sign else NAMED.get(found[0]) or unicode_escape(found[0], "u", self._digits)

        return self._to_escape.sub(escape, text)

    def member(self, name: str, value: Any, model: Node | None, indent: str) -> str:
        key = re.sub(r"(\\.)|[ :=#!]", lambda found: found[1] or "\\" + found[0], self._escaped(name))
        return key + self._equals + self._escaped(value)

    def replaced(self, node: Node, value: Any, model: Node | None) -> Iterable[Edit]:
        if re.search(r"(?<!\\)[=:]", node.head):
            return [Edit(node.inner_start, node.inner_stop, self._escaped(value))]
        return [Edit(node.start, node.stop, self.member(node.name, value, model, ""))]
