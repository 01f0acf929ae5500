"""XLIFF 1.2 and 2 as a locale file of a project, as Angular and Symfony keep it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

from tmgraft.formats.bilingual.xliff import REVIEW_SUBSTATE, XliffSegment, xliff_segments
from tmgraft.formats.bilingual.xliff_document import REVIEW
from tmgraft.formats.keyed.editing import Patch
from tmgraft.formats.keyed.messages import Form, Message, Texts
from tmgraft.formats.keyed.nodes import Edit, Node
from tmgraft.formats.keyed.xml_syntax import Element, XmlFile, markup_in, mixed_content, mixed_text
from tmgraft.formats.segment import Segment, Tag
from tmgraft.formats.xml.editor import with_attribute
from tmgraft.formats.xml.parsing import escape_text, local_name

ATTRIBUTES = r"""(?:[^>"']|"[^"]*"|'[^']*')*?"""
# An element whose content is code, any empty element, or either end of one that encloses text.
INLINE = re.compile(
    rf"<(?:x|bx|ex|ph|bpt|ept|it|sc|ec|sm|em|cp)\b{ATTRIBUTES}/>|<(ph|bpt|ept|it)\b{ATTRIBUTES}>.*?</\1>"
    rf"|<(/?)(?:g|pc|mrk)\b{ATTRIBUTES}>",
    re.DOTALL,
)
OUR_MARKS = re.compile(rf"""\s+(?:state-qualifier=["']mt-suggestion|subState=["']{REVIEW_SUBSTATE})["']""")
TARGET = re.compile(rf"\s*<target\b{ATTRIBUTES}(?:/>|>.*?</target>)", re.DOTALL)


class Translation(NamedTuple):
    texts: Texts
    is_draft: bool


class Xliff(XmlFile):
    kind, title, suffixes, root_tag = "xliff", "XLIFF", (".xlf", ".xliff"), "xliff"
    is_bilingual, empty_is_missing = True, True

    def parse(self) -> Node:
        top = self.parse_xml()
        files, self._is_version_2 = top.findall("{*}file"), top.get("version", "").startswith("2")
        if not files:
            raise self.error(self.extents[top].start, "it has no <file>")
        self._labelled = [top] if self._is_version_2 else files
        self.label = self._labelled[0].get(self._language_attribute, "")
        body = files[0].find("{*}body")
        root, self._segments = self.node("", files[0] if body is None else body), dict[str, list[XliffSegment]]()
        for found in xliff_segments(top, self.name):
            unit = found.holder.getparent() if local_name(found.holder) == "segment" else found.holder
            file = next(unit.iterancestors("{*}file"), top)
            key = f"{file.get('original') or file.get('id')}|" * (len(files) > 1) + unit.get("id", "")
            if not (known := root.find(key)) or known.start != self.extents[unit].start:
                root.add(self.node(key, unit, ""))
                self._segments[key] = []
            if all(found.holder is not other.holder for other in self._segments[key]):
                self._segments[key].append(found)
        return root

    @property
    def _language_attribute(self) -> str:
        return "trgLang" if self._is_version_2 else "target-language"

    def _forms(self, key: str) -> dict[Form, XliffSegment]:
        segments = self._segments[key]
        return {(str(n),) if len(segments) > 1 else (): one for n, one in enumerate(segments)}

    def _text(self, holder: Element, tag: str) -> str:
        return "" if (element := holder.find(f"{{*}}{tag}")) is None else mixed_text(self.content(element))

    def read_messages(self) -> Iterator[Message]:
        """Many tools export a new unit with a copy of its source as the target, which is no translation."""
        for key, node in self.root.members.items():
            forms = self._forms(key)
            texts = {form: self._text(one.holder, "target") * self._has_target(one) for form, one in forms.items()}
            first = self._segments[key][0]
            notes = (first.holder.getparent() if self._is_version_2 else first.holder).iter("{*}note")
            yield Message(
                key,
                (key,),
                texts,
                self.line_at(node.start),
                frozenset(),
                " ".join(note.text or "" for note in notes),
                *first.hints,
                drafts=frozenset(form for form, one in forms.items() if one.is_translated and not one.is_confirmed),
                is_translatable=not any(one.locked and not one.is_translated for one in forms.values()),
            )

    @staticmethod
    def _has_target(found: XliffSegment) -> bool:
        return found.is_translated or not found.segment.text.strip()

    @cached_property
    def originals(self) -> Mapping[str, Message]:  # type: ignore[override]
        """Where the source language's own file has a target, the source is only a key."""
        found = {}
        for key, own in self.messages.items():
            texts = {form: self._text(one.holder, "source") for form, one in self._forms(key).items()}
            found[key] = own if self.is_source and all(own.texts.values()) else own._replace(texts=texts)
        return found

    def segment(self, text: str, original: Message) -> Segment:
        plain, tags, opened, position = "", list[Tag](), list[int](), 0
        for found in INLINE.finditer(text):
            plain, position = plain + text[position : found.start()], found.end()
            if found[2] == "":
                opened.append(len(tags) + 1)
                tags.append(Tag(len(plain), "open", found[0], opened[-1]))
            elif found[2] and opened:
                tags.append(Tag(len(plain), "close", found[0], opened.pop()))
            else:
                tags.append(Tag(len(plain), "lone", found[0]))
        return Segment(plain + text[position:], tuple(tags))

    def skeleton(self, language: str) -> str:
        text = self.text
        for node in (self.node("", element) for element in reversed(self._labelled)):
            head = with_attribute(node.head, self._language_attribute, self.spelling(language))
            text = text[: node.start] + head + text[node.inner_start :]
        return re.sub(r"""\s(?:approved|state|subState)=["'][^"']*["']""", "", TARGET.sub("", text))

    def add_to_patch(self, patch: Patch, original: Message, texts: Texts, is_draft: bool) -> None:
        patch[original.key] = Translation(texts, is_draft)

    def member(self, name: str, value: Any, model: Node | None, indent: str) -> str:
        """A new unit is a copy of the source's, with the targets put in."""
        assert model and isinstance(self.source, Xliff)
        text = self.source.text[: model.stop]
        for start, stop, new in sorted(self.source.replaced(model, value, None), reverse=True):
            text = text[:start] + new + text[stop:]
        return text[model.start :]

    def replaced(self, node: Node, value: Any, model: Node | None) -> Iterable[Edit]:
        template = (
            self.source._forms(node.name)
            if isinstance(self.source, Xliff) and node.name in self.source.messages
            else {}
        )
        for form, text in value.texts.items():
            holder = self._forms(node.name)[form].holder
            source, target = (holder.find(f"{{*}}{tag}") for tag in ("source", "target"))
            own_source = self.node("", source, "")
            markup = markup_in(own_source, None if target is None else self.node("", target, ""))
            if isinstance(self.source, Xliff) and form in template:  # the source text may have changed
                newest = self.source.node("", template[form].holder.find("{*}source"), "")
                markup |= markup_in(newest)
                if mixed_text(newest.inner) != mixed_text(own_source.inner):
                    yield self.with_content(own_source, newest.inner)
            yield from self._target_edits(holder, mixed_content(text, markup, escape_text), value.is_draft)

    def _target_edits(self, holder: Element, content: str, is_draft: bool) -> Iterator[Edit]:
        state = {"state": "translated", **({"subState": REVIEW_SUBSTATE} if is_draft else {})}
        if self._is_version_2:
            segment = self.node("", holder)
            yield Edit(segment.start, segment.inner_start, self._with_state(segment.head, state))
        state = {} if self._is_version_2 else REVIEW if is_draft else state
        if (target := holder.find("{*}target")) is not None:
            yield self.with_content(own := self.node("", target, ""), content, self._with_state(own.head, state))
            return
        before = self.node("", [*holder.iterchildren("{*}source", "{*}seg-source")][-1], "")
        gap = f"\n{before.indent}" * self.text[: before.start].endswith(f"\n{before.indent}")
        yield Edit(before.stop, before.stop, f"{gap}{self._with_state('<target>', state)}{content}</target>")

    @staticmethod
    def _with_state(tag: str, state: Mapping[str, str]) -> str:
        tag = OUR_MARKS.sub("", tag)
        for name, value in state.items():
            tag = with_attribute(tag, name, value)
        return tag
