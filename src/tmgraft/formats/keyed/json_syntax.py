"""Parse JSON into nodes, and spell new members in the style of a JSON file. Comments are allowed, as Chrome does."""

import json
import re
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from tmgraft.formats.keyed.editing import Patch, commonest, model_of
from tmgraft.formats.keyed.escapes import joined_surrogates
from tmgraft.formats.keyed.locale_file import LocaleFile
from tmgraft.formats.keyed.nodes import Edit, Node

SPACE = r"(?:[ \t\n\r]++|//[^\n]*+|/\*.*?\*/)*+"
STRING = r'"(?:[^"\\\x00-\x1f]++|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*+"'
VALUE = rf"({STRING}|[{{\[]|true|false|null|-?(?:0|[1-9][0-9]*+)(?:\.[0-9]++)?(?:[eE][-+]?[0-9]++)?)"
MEMBER = re.compile(rf"{SPACE}({STRING}){SPACE}:{SPACE}{VALUE}", re.DOTALL)
ITEM = re.compile(rf"{SPACE}(){VALUE}", re.DOTALL)
SIGN = re.compile(rf"{SPACE}(.?)", re.DOTALL)
COLON = re.compile(r'"([ \t]*:[ \t]?)[ \t]*\Z')
ESCAPED_LETTER = re.compile(r"\\u(?!00[0-7])[0-9a-fA-F]{4}")


class Literal(str):
    """A value that is written as it is, such as a number."""


def _string(token: str) -> str:
    return joined_surrogates(json.loads(token)) if "\\" in token else token[1:-1]


class JsonFile(LocaleFile):
    trailer = re.compile(r"[ \t]*,?[ \t]*(?://.*)?(?=\n)")

    def parse(self) -> Node:
        found = ITEM.match(self.text)
        if not found or found[2] != "{":
            raise self.error(self._sign(0).start(1), "expected a JSON object")
        root = self._node("", found.start(2), found, 0)
        if (rest := self._sign(root.stop))[1]:
            raise self.error(rest.start(1), "there is text after the end of the JSON object")
        return root

    def _sign(self, position: int) -> re.Match[str]:
        return SIGN.match(self.text, position)  # type: ignore[return-value]

    def _node(self, name: str, start: int, found: re.Match[str], depth: int) -> Node:
        text, token, position = self.text, found[2], found.end()
        if token not in "{[":
            return Node(text, name, start, position, *found.span(2), _string(token) if token[0] == '"' else None)
        self.check_depth(start, depth)
        node = Node(text, name, start, 0, position, 0, None, {}, is_array := token == "[")
        pattern, closer = (ITEM, "]") if is_array else (MEMBER, "}")
        sign = self._sign(position)
        while sign[1] != closer:
            if not (inner := pattern.match(text, position)):
                expected = "a value" if is_array else '"key": value'
                raise self.error(self._sign(position).start(1), f"the JSON is not valid (expected {expected})")
            own = str(len(node.members)) if is_array else _string(inner[1])
            node.add(child := self._node(own, inner.start(1), inner, depth + 1))
            if (sign := self._sign(child.stop))[1] not in (",", closer):
                raise self.error(sign.start(1), f"the JSON is not valid (expected a comma or {closer})")
            position = sign.end()
        node.inner_stop, node.stop = sign.span(1)
        return node

    def skeleton(self, language: str) -> str:
        return "{}\n"

    def separator(self, container: Node) -> str:
        return ","

    @cached_property
    def colon(self) -> str:
        heads = (one.head.removesuffix("{").removesuffix("[") for one in self.sample.members.values())
        return commonest((found[1] for found in map(COLON.search, heads) if found), ": ")

    @cached_property
    def _is_ascii(self) -> bool:
        return self.styled.text.isascii() and bool(ESCAPED_LETTER.search(self.styled.text))

    @cached_property
    def _is_one_line(self) -> bool:
        return bool(self.sample.members) and "\n" not in self.sample.inner

    def member(self, name: str, value: Any, model: Node | None, indent: str) -> str:
        return self.value(name, None, "") + self.colon + self.value(value, model, indent, self._is_one_line)

    def replaced(self, node: Node, value: Any, model: Node | None) -> Iterable[Edit]:
        if node.text is not None or node.inner == "null":
            yield Edit(node.inner_start, node.inner_stop, self.value(value, model, node.indent, self._is_one_line))

    def value(self, value: Any, model: Node | None, indent: str, is_inline: bool = False) -> str:
        if isinstance(value, str):
            return value if isinstance(value, Literal) else json.dumps(value, ensure_ascii=self._is_ascii)
        is_array, inner = bool(model and model.is_array), indent + self.indent_unit
        if model and is_array:
            value, is_inline = self.completed(value, model), is_inline or "\n" not in model.inner
        parts = [
            ("" if is_array else self.value(name, None, "") + self.colon)
            + self.value(value[name], model_of(name, model), inner, is_inline)
            for name in self.ordered(model or self.root, value, model)
        ]
        opener, closer = "[]" if is_array else "{}"
        if is_inline or not parts:
            space = " " * self.colon.endswith(" ")
            edge = space * (bool(parts) and not is_array)
            return opener + edge + f",{space}".join(parts) + edge + closer
        return f"{opener}\n{inner}" + f",\n{inner}".join(parts) + f"\n{indent}{closer}"

    def completed(self, value: Patch | str | None, model: Node) -> Any:
        """Return a value with everything else that its model holds, since an array's items are known by their place."""
        if isinstance(value, str):
            return value
        if model.children is None:
            return Literal(model.inner)
        return {name: self.completed((value or {}).get(name), child) for name, child in model.children.items()}
