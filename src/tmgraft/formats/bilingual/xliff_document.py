"""Pre-translate an XLIFF file: fill its empty targets, mark them for review, and change nothing else."""

from collections import Counter
from collections.abc import Sequence

from tmgraft.core.files.decoding import TextReader
from tmgraft.core.languages import closeness
from tmgraft.formats.bilingual.xliff import (
    REVIEW_SUBSTATE,
    Element,
    XliffSegment,
    parse_xliff,
    segment_marks,
    tool_status,
    xliff_segments,
)
from tmgraft.formats.hints import Hints
from tmgraft.formats.segment import Segment
from tmgraft.formats.xml.editor import XmlEditor
from tmgraft.formats.xml.parsing import escape_text, local_name, repair, without_leading_space

REVIEW = {"state": "needs-review-translation", "state-qualifier": "mt-suggestion"}


class XliffDocument:
    def __init__(self, reader: TextReader, text: str, source: str, target: str, counts: Counter[str]) -> None:
        self._reader, self._language = reader, target
        self._text = repair(without_leading_space(text), counts)
        self._root = parse_xliff(self._text, reader.source.name)
        everything = list(xliff_segments(self._root, reader.source.name))
        self._empty = [
            found
            for found in _in_languages(everything, (source, target), counts)
            if not found.locked and found.segment.text.strip() and not found.translation.text.strip()
        ]
        # The key leads from a translated tag back to its element.
        self.segments = [
            found.segment._replace(tags=tuple(tag._replace(key=str(n)) for n, tag in enumerate(found.segment.tags)))
            for found in self._empty
        ]
        self.hints = [Hints()] * len(self.segments)

    def filled(self, translations: Sequence[Segment | None]) -> bytes:
        editor = XmlEditor(self._text, self._root)
        holders: dict[Element, list[tuple[XliffSegment, str]]] = {}
        for found, segment, translation in zip(self._empty, self.segments, translations, strict=True):
            if translation is not None:
                markup = _markup(editor, found, segment, translation)
                if declared := self._reader.declared:
                    markup = markup.encode(declared, "xmlcharrefreplace").decode(declared)
                holders.setdefault(found.holder, []).append((found, markup))
        for holder, contents in holders.items():
            self._fill(editor, holder, contents)
            self._mark(editor, holder, [found for found, _ in contents])
        return self._reader.encode(editor.result(), "xmlcharrefreplace")

    def _fill(self, editor: XmlEditor, holder: Element, contents: list[tuple[XliffSegment, str]]) -> None:
        target, last_source = holder.find("{*}target"), holder.find("{*}seg-source")
        last_source = holder.find("{*}source") if last_source is None else last_source
        if all(found.target is not None for found, _ in contents):
            for found, content in contents:
                editor.set_content(found.target, content)
            return
        content = contents[0][1]
        if local_name(contents[0][0].source) == "mrk":
            done = {mark.get("mid"): editor.content(mark, {}) for mark in segment_marks(target)}
            # A mark with tags and no text is left out here, and so is copied as it stands.
            texts = [mark for mark in segment_marks(last_source) if "".join(mark.itertext()).strip()]
            marks = {mark: done.get(mark.get("mid"), "") for mark in texts}
            content = editor.content(last_source, marks | {found.source: text for found, text in contents})
        if target is not None:
            editor.set_content(target, content)
            return
        name = f"{last_source.prefix}:target" if last_source.prefix else "target"
        attributes = "".join(f' {key}="{value}"' for key, value in self._review(holder).items())
        editor.insert_after(last_source, f"{editor.indentation(last_source)}<{name}{attributes}>{content}</{name}>")

    def _review(self, holder: Element) -> dict[str, str]:
        if local_name(holder) == "segment":
            return {}
        return {"state": "needs-review"} if self._root.get("version") == "1.0" else REVIEW

    def _mark(self, editor: XmlEditor, holder: Element, filled: list[XliffSegment]) -> None:
        if local_name(holder) == "segment":
            editor.set_attribute(holder, "state", "translated")
            editor.set_attribute(holder, "subState", REVIEW_SUBSTATE)
            if not self._root.get("trgLang"):
                editor.set_attribute(self._root, "trgLang", self._language)
        elif (target := holder.find("{*}target")) is not None:
            for name, value in self._review(holder).items():
                editor.set_attribute(target, name, value)
        for found in filled:
            if (status := tool_status(holder, found.source)) is not None:
                editor.set_attribute(status, "conf", "Draft")
                editor.set_attribute(status, "origin", "mt")
        if "mq" in holder.nsmap and holder.get(f"{{{holder.nsmap['mq']}}}status"):
            editor.set_attribute(holder, "mq:status", "MachineTranslated")


def _in_languages(segments: list[XliffSegment], languages: tuple[str, str], counts: Counter[str]) -> list[XliffSegment]:
    """Of several language pairs in one file, the engine's. If it is not among them, the labels must be wrong."""

    def fits(labels: tuple[str, str]) -> bool:
        return all(not label or closeness(label, wanted) for label, wanted in zip(labels, languages, strict=True))

    fitting = [found for found in segments if fits(found.languages)]
    outcome = "left alone" if fitting else f"taken for {' to '.join(languages)}"
    misfits = (found.languages for found in segments if not fits(found.languages))
    counts.update(f"segments labelled {source or '?'} to {target or '?'}, {outcome}" for source, target in misfits)
    return fitting or segments


def _markup(editor: XmlEditor, found: XliffSegment, source: Segment, translation: Segment) -> str:
    """The translation with each tag written exactly as the source has it."""
    tags = translation.tags
    if any(element is not None and element.get("canReorder") in ("no", "firstNo") for element in found.inline):
        tags = tuple(tag._replace(offset=moved.offset) for tag, moved in zip(source.tags, tags, strict=True))
    parts, position = [], 0
    for tag in tags:
        parts.append(escape_text(translation.text[position : tag.offset]))
        position, element = tag.offset, found.inline[int(tag.key)]
        if element is None:
            parts.append(escape_text(tag.code))
        elif found.inline.count(element) == 1:
            parts.append(editor.whole(element))
        else:
            parts.append(editor.start_tag(element) if tag.kind == "open" else editor.end_tag(element))
    return "".join(parts) + escape_text(translation.text[position:])
