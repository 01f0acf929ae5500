"""Qt Linguist's `.ts`, which holds each source text beside its translation."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from tmgraft.core.languages import primary_language
from tmgraft.formats.keyed.editing import Patch
from tmgraft.formats.keyed.messages import ONE_PLURAL, Form, Message, Texts
from tmgraft.formats.keyed.nodes import Edit, Node
from tmgraft.formats.keyed.plural_forms import counting_categories
from tmgraft.formats.keyed.xml_syntax import Element, XmlFile, mixed_text
from tmgraft.formats.xml.editor import with_attribute
from tmgraft.formats.xml.parsing import FORBIDDEN, escape_text

# Qt has its own table of plural forms. These are the languages in which it differs from CLDR's, in number or order.
QT_CATEGORIES = {
    **dict.fromkeys(["fa", "hu", "om", "tr", "tt", "vi"], ("other",)),
    **dict.fromkeys("aa ab ba br co he km kw la lo oc qu rn rw to wo".split(), ("one", "other")),  # noqa: SIM905
    **dict.fromkeys(["dv", "ga", "gv", "mi", "mk", "sa"], ("one", "two", "other")),
    "cy": ("zero", "one", "two", "many", "other"),
    "lv": ("one", "other", "zero"),
    "mt": ("one", "few", "many", "other"),
}
TYPE, BYTE = re.compile(r"""\s+type\s*=\s*["'][^"']*["']"""), re.compile(r"""<byte value=["'](x?)(\w+)["']\s*/>""")
LOCATION_OR_TRANSLATION = re.compile(r"\s*<location\b[^>]*>|\s*<translation\b(?:[^>]*/>|.*</translation>)", re.DOTALL)
NAME = "\0name"


class Translation(NamedTuple):
    original: Message
    texts: Texts
    is_draft: bool


class Qt(XmlFile):
    kind, title, suffixes, root_tag = "qt", "a Qt Linguist file", (".ts",), "TS"
    is_bilingual, empty_is_missing, subtag_separator = True, True, "_"

    def parse(self) -> Node:
        top = self.parse_xml()
        root, self._elements = self.node("", top), dict[str, tuple[tuple[str, str], Element]]()
        self.label = top.get("language", "")
        for context in top.iterchildren("context"):
            name = context.findtext("name", "")
            group = self.node(name, context)
            for element in context.iterchildren("name", "message"):
                parts = (self._text(element.find(tag)) for tag in ("source", "comment"))
                key = NAME if element.tag == "name" else element.get("id") or "|".join([name, *parts])
                if key == NAME or key not in self._elements or not self._is_gone(element):
                    group.add(self.node(key, element, ""))
                    self._elements |= {} if key == NAME else {key: ((name, key), element)}
            if earlier := root.find(name):
                earlier.members.update(group.members)
            else:
                root.add(group)
        return root

    def _text(self, element: Element | None) -> str:
        """Of several variants by length, the first and longest counts."""
        if element is None or not len(element):
            return "" if element is None else element.text or ""
        if (variant := element.find("lengthvariant")) is not None:
            return self._text(variant)
        return BYTE.sub(lambda found: chr(int(found[2], 16 if found[1] else 10)), mixed_text(self.content(element)))

    @staticmethod
    def _is_gone(element: Element) -> bool:
        return any(one.get("type") in ("obsolete", "vanished") for one in element.iterchildren("translation"))

    @cached_property
    def _categories(self) -> Sequence[str]:
        return QT_CATEGORIES.get(primary_language(self.language)) or counting_categories(self.language)

    def categories(self, original: Message, group: Form) -> Sequence[str]:
        return self._categories

    def completes(self, own: Message, original: Message, form: Form) -> bool:
        return form in own.drafts

    def read_messages(self) -> Iterator[Message]:
        for key, (path, element) in self._elements.items():
            translation, is_plural = element.find("translation"), element.get("numerus") == "yes"
            texts: dict[Form, str] = {(): self._text(translation)}
            if is_plural:
                forms = map(self._text, element.iterfind("translation/numerusform"))
                texts = {(name,): text for name, text in zip(self._categories, forms, strict=False)}
            is_draft = translation is not None and translation.get("type") == "unfinished"
            yield Message(
                key,
                path,
                texts,
                self.line_at(self.extents[element if translation is None else translation].start),
                ONE_PLURAL if is_plural else frozenset(),
                " ".join(filter(None, (element.findtext(tag) for tag in ("comment", "extracomment")))),
                "|".join(filter(None, [path[0], element.findtext("comment")])),
                ("qt-format",),
                drafts=frozenset(texts if is_draft else ()),
                is_translatable=not self._is_gone(element),
            )

    @cached_property
    def originals(self) -> Mapping[str, Message]:  # type: ignore[override]
        """The source language's file may spell out a plural, or the text of a message that has only an id."""
        found = {}
        for key, own in self.messages.items():
            element = self._elements[key][1]
            text = self._text(element.find("source"))
            is_spelt_out = self.is_source and own.texts and all(own.texts.values()) and (own.plurals or not text)
            found[key] = own if is_spelt_out else own._replace(texts={("other",) if own.plurals else (): text})
        return found

    def skeleton(self, language: str) -> str:
        """It has every message, as it would if lupdate had made it."""
        head = with_attribute(self.root.head, "language", self.spelling(language))
        empty = type(self)(self.name, self.without_members().replace(self.root.head, head, 1), language, self)
        return empty.spliced(empty.edits_for(dict.fromkeys(empty.to_translate, {}), True)).replace("\r\n", "\n")

    def add_to_patch(self, patch: Patch, original: Message, texts: Texts, is_draft: bool) -> None:
        own = self.messages.get(original.key)
        context, key = (own or original).path
        is_still_draft = is_draft or bool(own and {form for form in own.drafts if own.texts[form]} - texts.keys())
        whole = {**(own.texts if own else {}), **texts}
        patch.setdefault(context, {})[key] = Translation(original, whole, is_still_draft)

    def edits(self, node: Node, patch: Patch, model: Node | None) -> Iterator[Edit]:
        """Contexts stand at the margin, as lupdate writes them."""
        if node is self.root and not node.members:
            members = (self.member(name, patch[name], model and model.find(name), "") for name in patch)
            yield self.with_content(node, "".join(f"\n{one}" for one in members) + "\n")
        else:
            yield from super().edits(node, patch, model)

    def member(self, name: str, value: Any, model: Node | None, indent: str) -> str:
        inner = indent + self.default_indent
        if isinstance(value, dict):
            names = self.ordered(self.root, value, model)
            messages = "".join(
                f"\n{inner}{self.member(key, value[key], model and model.find(key), inner)}" for key in names
            )
            return f"<context>\n{inner}<name>{self._escaped(name)}</name>{messages}\n{indent}</context>"
        assert model
        tag = '<translation type="unfinished">' if value.is_draft else "<translation>"
        # A location may count from the one before, so a new one would displace all that follow.
        rest = LOCATION_OR_TRANSLATION.sub("", model.inner).rstrip()
        return f"{model.head}{rest}\n{inner}{tag}{self._content(value, inner)}</translation>\n{indent}</message>"

    def replaced(self, node: Node, value: Any, model: Node | None) -> Iterable[Edit]:
        if (element := self._elements[node.name][1].find("translation")) is None:
            return []
        own = self.node("", element, "")
        tag = with_attribute(own.head, "type", "unfinished") if value.is_draft else TYPE.sub("", own.head)
        is_same = value.texts == self.messages[node.name].texts
        return [self.with_content(own, own.inner if is_same else self._content(value, own.indent), tag)]

    def _content(self, value: Translation, indent: str) -> str:
        if not value.original.plurals:
            return self._escaped(value.texts.get((), ""))
        texts = (self._escaped(value.texts.get((name,), "")) for name in self._categories)
        return (
            "".join(f"\n{indent}{self.default_indent}<numerusform>{one}</numerusform>" for one in texts) + f"\n{indent}"
        )

    @cached_property
    def _escapes_quotes(self) -> bool:
        """Qt's own tools do, and some translation platforms do not."""
        return not re.search(r"<source>[^<]*['\"]", self.styled.text)

    def _escaped(self, text: str) -> str:
        return "".join(
            f'<byte value="x{ord(part):x}"/>' if number % 2 else self._plain(part)
            for number, part in enumerate(re.split(f"({FORBIDDEN.pattern})", text))
        )

    def _plain(self, text: str) -> str:
        text = escape_text(text)
        return text.replace('"', "&quot;").replace("'", "&apos;") if self._escapes_quotes else text
