"""Android's string resources: strings, plurals and arrays, with the escapes and white space rules of aapt2."""

import re
from collections.abc import Iterable, Iterator
from pathlib import PurePath
from typing import Any

from tmgraft.core.languages import language_tag, subtags
from tmgraft.formats.keyed.escapes import INVISIBLE, joined_surrogates, unicode_escape
from tmgraft.formats.keyed.messages import ONE_PLURAL, Message
from tmgraft.formats.keyed.nodes import Edit, Node
from tmgraft.formats.keyed.xml_syntax import XmlFile, markup_in, mixed_content, pieces
from tmgraft.formats.plurals import CATEGORIES
from tmgraft.formats.segment import Segment, Tag
from tmgraft.formats.xml.parsing import escape_attribute, escape_text

XLIFF = "urn:oasis:names:tc:xliff:document:1.2"
TOKEN = re.compile(r'\\u([0-9a-fA-F]{4})|\\(.?)|(")|([ \t\n]+)|[^\\" \t\n]+', re.DOTALL)
# Spaces survive only one at a time between words, and a sign at the start would make the text a reference.
TO_ESCAPE = re.compile(rf"""['"\\{INVISIBLE}\u1680\u2000-\u200a\u205f\u3000]|(?<= ) """)
EDGES = re.compile(r"\A[@? ]| \Z")
REFERENCE = re.compile(r"\s*[@?](?:[\w.*+]+[:/]\S+|null|empty)\s*")
NOT_TRANSLATED = re.compile(r"<xliff:g\b[^>]*>[^<]*</xliff:g>")
# By custom, such an array has the values that a preference stores, and another has their labels.
STORED_VALUES = re.compile(r"string-array/.*(?:_values|_keys|Values)")
COPIED_ATTRIBUTE = re.compile(r"""\s(?:formatted|product)\s*=\s*["'][^"']*["']""")
# Android finds these languages under their withdrawn codes.
OLD_CODES = {"he": "iw", "id": "in", "yi": "ji"}


def _text(content: str) -> str:
    """Return the text that the application shows, with its inline elements as they are written."""
    parts, is_quoted, has_space = list[str](), False, False
    runs: list[tuple[str, bool]] = []
    for text, is_markup in pieces(content):
        joins = runs and not is_markup and not runs[-1][1]
        runs.append((runs.pop()[0] + text if joins else text, is_markup))
    for run, is_markup in runs:
        for found in [None] if is_markup else TOKEN.finditer(run):
            if found and found[3]:
                is_quoted = not is_quoted
            elif found and found[4] and not is_quoted:
                has_space = True
            else:
                parts += [" " * (has_space and bool(parts)), _character(found) if found else run]
                has_space = False
    return joined_surrogates("".join(parts))


def _character(found: re.Match[str]) -> str:
    if found[1]:
        return chr(int(found[1], 16))
    return found[0] if found[2] is None else {"n": "\n", "t": "\t"}.get(found[2], found[2])


def _escape(found: re.Match[str]) -> str:
    sign = found[0]
    return "\\" + sign if sign in "'\"\\@?" else {"\n": r"\n", "\t": r"\t"}.get(sign) or unicode_escape(sign)


class Android(XmlFile):
    kind, title, suffixes, root_tag = "android", "an Android resource file", (".xml",), "resources"

    @classmethod
    def spelling(cls, language: str) -> str:
        code, script, rest = parts = subtags(language)
        if script or len(rest) > 1 or (rest and not (parts.region.isalpha() and len(parts.region) == 2)):
            return "b+" + language_tag(language).replace("-", "+")
        return OLD_CODES.get(code, code) + (f"-r{parts.region.upper()}" if rest else "")

    def parse(self) -> Node:
        top = self.parse_xml()
        root, self._fixed, self._has_xliff = self.node("", top), set[str](), "xliff" in top.nsmap
        is_fixed = top.get("translatable") == "false" or PurePath(self.name).stem.startswith("donottranslate")
        for number, element in enumerate(top.iterchildren("{*}*")):
            product = element.get("product", "default")
            name = f"{element.tag}/{element.get('name', number)}" + f"/{product}" * (product != "default")
            root.add(
                node := self.node(name, element, _text(self.content(element)) if element.tag == "string" else None)
            )
            if is_fixed or element.get("translatable") == "false" or STORED_VALUES.fullmatch(name):
                self._fixed.add(name)
            for place, item in enumerate(element.iterchildren("item") if node.children is not None else ()):
                node.add(self.node(item.get("quantity", str(place)), item, _text(self.content(item))))
        return root

    def read_messages(self) -> Iterator[Message]:
        for name, node in self.root.members.items():
            if (tag := name.partition("/")[0]) in ("string", "plurals", "string-array"):
                texts = dict(node.leaves())
                kept = frozenset(form for form in texts if (one := node.find(*form)) and REFERENCE.fullmatch(one.inner))
                yield Message(
                    name,
                    (name,),
                    texts,
                    self.line_at(node.start),
                    ONE_PLURAL if tag == "plurals" else frozenset(),
                    node.comment,
                    kept=kept,
                    is_translatable=name not in self._fixed,
                )

    def skeleton(self, language: str) -> str:
        declaration = f' xmlns:xliff="{XLIFF}"' * self._has_xliff
        doctype = re.search(r"(?s)<!DOCTYPE.*]\s*>\n", self.text[: self.root.start])
        prologue = '<?xml version="1.0" encoding="utf-8"?>\n' + (doctype[0] if doctype else "")
        return f"{prologue}<resources{declaration}>\n</resources>\n"

    def segment(self, text: str, original: Message) -> Segment:
        """What stands in `xliff:g` is not to be translated, so the whole element is one tag."""
        rest, tags = NOT_TRANSLATED.split(text), list[Tag]()
        for number, code in enumerate(NOT_TRANSLATED.findall(text), start=1):
            tags.append(Tag(sum(map(len, rest[:number])), "lone", code))
        return Segment("".join(rest), tuple(tags))

    def member(self, name: str, value: Any, model: Node | None, indent: str) -> str:
        if "/" not in name:
            quantity = f' quantity="{name}"' * (name in CATEGORIES)
            return f"<item{quantity}>{self._content(value, model)}</item>"
        tag, own_name = name.split("/")[:2]
        content = self._content(value, model) if isinstance(value, str) else self.block(value, model, indent)
        attributes = "".join(COPIED_ATTRIBUTE.findall(model.head if model else ""))
        attributes += f' xmlns:xliff="{XLIFF}"' * ("<xliff:" in content and not self._has_xliff)
        return f'<{tag} name="{escape_attribute(own_name)}"{attributes}>{content}</{tag}>'

    def replaced(self, node: Node, value: Any, model: Node | None) -> Iterable[Edit]:
        return [self.with_content(node, self._content(value, model, node))]

    def _content(self, text: str, model: Node | None, own: Node | None = None) -> str:
        if model and model.text == text and REFERENCE.fullmatch(model.inner):
            return model.inner
        markup = markup_in(model, own)
        if model and "<![CDATA[" in model.inner and not markup and "]]>" not in text:
            return f"<![CDATA[{EDGES.sub(_escape, TO_ESCAPE.sub(_escape, text))}]]>"
        return EDGES.sub(_escape, mixed_content(text, markup, lambda part: escape_text(TO_ESCAPE.sub(_escape, part))))
