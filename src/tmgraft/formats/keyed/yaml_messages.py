"""YAML as Rails has it, under a key that names the language, or without that key, as Symfony and Hugo have it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any

import yaml

from tmgraft.formats.keyed.editing import STYLE_SAMPLE, Patch, commonest, model_of
from tmgraft.formats.keyed.escapes import INVISIBLE, NAMED, unicode_escape
from tmgraft.formats.keyed.language_paths import language_in
from tmgraft.formats.keyed.locale_file import LocaleFile
from tmgraft.formats.keyed.messages import Message
from tmgraft.formats.keyed.nested import language_root, nested_messages
from tmgraft.formats.keyed.nodes import Edit, Node

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
STRING_TAG, NULLS = "tag:yaml.org,2002:str", ("", "~", "null", "Null", "NULL")
# Aliases may repeat at most so many nodes, since a few lines of them could stand for billions.
MOST_ALIASED = 100_000
# Rails keeps a locale's settings among its messages. A copy of the source's would hide those of rails-i18n.
SETTINGS = re.compile(
    r"(?:date|time|datetime)\.formats\..*|date\.order|number\.(?:.*\.)?(?:format|separator|delimiter|unit)(?:\..*)?"
    r"|i18n\..*|direction"
)
PLAIN = re.compile(rf"[^\W\d_](?:[^:#{INVISIBLE}]|:(?=\S)|(?<=\S)#)+(?<![\s:])")
TO_ESCAPE = re.compile(rf'["\\{INVISIBLE}]')


def _is_string(value: str) -> bool:
    """Whether a value without quotes is text, and no number, truth value or Ruby symbol."""
    tag = yaml.resolver.Resolver().resolve(yaml.ScalarNode, value, (True, False))  # type: ignore[no-untyped-call]
    return tag == STRING_TAG and not value.startswith(":") and value.lower() not in ("yes", "no", "on", "off")


class Yaml(LocaleFile):
    kind, title, suffixes = "yaml", "YAML", (".yml", ".yaml")
    # Without the gem rails-i18n, Rails picks `one` for 1 in every language, and fails if it is absent.
    universal_categories = ("zero", "one")
    trailer = re.compile(r"[ \t]*,?[ \t]*(?:#.*)?(?=\n|\Z)")

    def parse(self) -> Node:
        self._anchors, self._aliased = dict[str, Node](), 0
        try:
            events: Iterator[Any] = yaml.parse(self.text, LOADER)
            first = next((one for one in events if isinstance(one, yaml.NodeEvent)), None)
            top = self._node("", first, first, events, 0) if first else None
            second: Any = next((one for one in events if isinstance(one, yaml.NodeEvent)), None)
            if second:
                raise self.error(second.start_mark.index, "a second YAML document starts")
        except yaml.MarkedYAMLError as error:
            position = error.problem_mark.index if error.problem_mark else 0
            raise self.error(position, f"the YAML is not valid ({error.problem})") from None
        except yaml.YAMLError:
            found = re.search("[\x00-\x08\x0b-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]", self.text)
            raise self.error(found.start() if found else 0, "YAML does not allow this control character") from None
        end = len(self.text.rstrip())
        top = top if top and top.stop > top.start else Node(self.text, "", end, end, end, end, None, {})
        if top.children is None or top.is_array:
            raise self.error(top.start, "expected keys with their values")
        return language_root(self, top, language_in)

    def _node(self, name: str, key: Any, event: Any, events: Iterator[Any], depth: int) -> Node:
        start, inner_start, stop = key.start_mark.index, event.start_mark.index, event.end_mark.index
        self.check_depth(start, depth)
        node = Node(self.text, name, start, stop, inner_start, stop)
        if isinstance(event, yaml.AliasEvent):
            aliased = self._anchors.get(event.anchor or "")
            if not aliased:
                raise self.error(start, f"the alias *{event.anchor} has no anchor")
            node.text, node.children, node.is_array = aliased.text, aliased.children, aliased.is_array
            node.is_borrowed = node.children is not None
            self._count(node, start, depth)
            return node
        if isinstance(event, yaml.ScalarEvent):
            node.stop = node.inner_stop = inner_start + len(node.inner.rstrip())
            node.text = event.value if event.style or event.tag == "!" or _is_string(event.value) else None
        else:
            self._read_members(node, isinstance(event, yaml.SequenceStartEvent), event.flow_style, events, depth)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _read_members(self, node: Node, is_array: bool, is_flow: bool, events: Iterator[Any], depth: int) -> None:
        node.children, node.is_array, merged = {}, is_array, list[Node]()
        for key in events:
            if type(key) in (yaml.MappingEndEvent, yaml.SequenceEndEvent):
                break
            if not is_array and not isinstance(key, yaml.ScalarEvent):
                raise self.error(node.last_stop or node.start, "a key is no plain text")
            name, value = (str(len(node.members)), key) if is_array else (key.value, next(events))
            node.add(child := self._node(name, key, value, events, depth + 1))
            if name == "<<":
                merged += child.members.values() if child.is_array else [replace(child)]
                child.children, child.is_borrowed = None, False
        node.stop = node.inner_stop = key.end_mark.index if is_flow else node.last_stop or node.stop
        inherited = {name: one for parent in reversed(merged) for name, one in parent.members.items()}
        node.children = {name: replace(one, is_borrowed=True) for name, one in inherited.items()} | node.members

    def _count(self, node: Node, position: int, depth: int) -> None:
        self._aliased += 1
        self.check_depth(position, depth)
        if self._aliased > MOST_ALIASED:
            raise self.error(position, f"its aliases repeat over {MOST_ALIASED:,} values", "Write them out.")
        for child in node.members.values():
            self._count(child, position, depth + 1)

    def read_messages(self) -> Iterator[Message]:
        for message in nested_messages(self, self.root):
            is_setting = self.root.name and SETTINGS.fullmatch(message.key)
            yield message._replace(is_translatable=False) if is_setting else message

    def skeleton(self, language: str) -> str:
        label = self.spelling(language)
        start = "---\n" * self.text.startswith("---")
        return start + ("" if not self.root.name else f"{label}:\n" if _is_string(label) else f'"{label}":\n')

    def edits(self, node: Node, patch: Patch, model: Node | None) -> Iterator[Edit]:
        """A container without members is a null or `{}`, and gives way to a block."""
        if node.members or node.is_array:
            yield from super().edits(node, patch, model)
        elif node.name:
            yield from self._set(node, patch, model)
        else:
            lines = [
                self.member(name, patch[name], model_of(name, model), "") for name in self.ordered(node, patch, model)
            ]
            start = len(self.text[: node.start].rstrip())
            yield Edit(start, node.stop, "\n" * bool(start) + "\n".join(lines) + "\n" * (not self.text))

    def separator(self, container: Node) -> str:
        return "," * (
            self.text[container.inner_stop - 1 : container.inner_stop] in ("}", "]")
            and container.inner_stop != container.last_stop
        )

    def member(self, name: str, value: Any, model: Node | None, indent: str) -> str:
        return f"{self._key(name)}:{self._value(value, model, indent)}"

    def replaced(self, node: Node, value: Any, model: Node | None) -> Iterable[Edit]:
        return self._set(node, value, model) if node.text is not None or node.inner in NULLS else ()

    def _set(self, node: Node, value: Any, model: Node | None) -> Iterator[Edit]:
        text, head = self._value(value, model, node.indent), node.head.rstrip()
        anchor = re.match(r"&\S+ ", node.inner)
        if isinstance(value, str) and node.inner:
            yield Edit(node.inner_start + (anchor.end() if anchor else 0), node.inner_stop, text[1:])
        else:
            yield Edit(node.start + len(head), node.inner_stop, text)

    @cached_property
    def _quotes(self) -> tuple[str, bool]:
        """The usual quotation mark, and whether most strings do without one."""

        def marks(node: Node) -> Iterator[str]:
            for child in node.members.values():
                yield from [child.inner[0]] if child.text else marks(child)

        found = list(islice(marks(self.sample), 10 * STYLE_SAMPLE))
        quotes = [one for one in found if one in "\"'"]
        return commonest(quotes, '"'), 2 * len(quotes) < len(found)

    def _key(self, name: str) -> str:
        is_plain = re.fullmatch(r"\w[\w./?-]*", name) and (_is_string(name) or name.isdigit())
        is_truth = name in ("true", "false") and self.source and re.search(rf"(?m)^ *{name}:", self.source.text)
        return name if is_plain or is_truth else self._scalar(name, '"')

    def _value(self, value: Any, model: Node | None, indent: str) -> str:
        """Return what follows a key's colon."""
        inner = indent + self.indent_unit
        if isinstance(value, str):
            quote, is_plain = self._quotes
            is_plain &= not (model and model.inner.startswith(("'", '"'))) and bool(PLAIN.fullmatch(value))
            return " " + (value if is_plain and _is_string(value) else self._scalar(value, quote))
        if model and model.is_array:
            if model.inner.startswith("["):
                return " " + self._flow(value, model)
            return "".join(f"\n{inner}- {self._flow(value.get(name), one)}" for name, one in model.members.items())
        names = self.ordered(self.root, value, model)
        return "".join(f"\n{inner}{self.member(name, value[name], model_of(name, model), inner)}" for name in names)

    def _flow(self, value: Any, model: Node) -> str:
        """Spell a value on one line, with everything else that its model holds."""
        if model.children is None:
            text = model.text if value is None else value
            return model.inner or "~" if text is None else self._scalar(text, self._quotes[0])
        parts = {name: self._flow((value or {}).get(name), one) for name, one in model.children.items()}
        if model.is_array:
            return f"[{', '.join(parts.values())}]"
        return "{" + ", ".join(f"{self._key(name)}: {part}" for name, part in parts.items()) + "}"

    def _scalar(self, text: str, quote: str) -> str:
        if quote == "'" and not re.search(f"[{INVISIBLE}]", text):
            return "'" + text.replace("'", "''") + "'"
        named = NAMED | {'"': r"\"", "\\": r"\\"}
        return '"' + TO_ESCAPE.sub(lambda found: named.get(found[0]) or unicode_escape(found[0]), text) + '"'
