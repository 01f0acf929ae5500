"""Pre-translate an XLIFF file: fill its empty targets, mark them for review, label them, and change nothing else."""

from collections import Counter
from collections.abc import Iterator, Sequence

from tmgraft.core.files.decoding import TextReader
from tmgraft.core.languages import closeness
from tmgraft.formats.bilingual.xliff import (
    CLOSED_STATES,
    REVIEW_SUBSTATE,
    Element,
    XliffSegment,
    parse_xliff,
    segment_marks,
    state_of,
    tool_status,
    xliff_segments,
)
from tmgraft.formats.bilingual.xliff_labels import label_languages
from tmgraft.formats.bilingual.xliff_markup import SPAN_HALVES, TargetWriter
from tmgraft.formats.bilingual.xliff_notes import add_notes
from tmgraft.formats.hints import Notes
from tmgraft.formats.segment import Segment, Unit
from tmgraft.formats.xml.editor import XmlEditor
from tmgraft.formats.xml.parsing import XML_SPACE, escape_attribute, local_name, repair, without_leading_space

REVIEW = {"state": "needs-review-translation", "state-qualifier": "mt-suggestion"}


class XliffDocument:
    def __init__(self, reader: TextReader, text: str, source: str, target: str, counts: Counter[str]) -> None:
        self._reader, self._languages = reader, (source, target)
        self._text = repair(without_leading_space(text), counts)
        self._root = parse_xliff(self._text, reader.source.name)
        self._everything = list(xliff_segments(self._root, reader.source.name))
        self._empty = [
            found
            for found in _in_languages(self._everything, self._languages, counts)
            if not found.locked and found.segment.text.strip() and not found.is_translated
        ]
        # The key leads from a translated tag back to its element.
        self.segments = [
            found.segment._replace(tags=tuple(tag._replace(key=str(n)) for n, tag in enumerate(found.segment.tags)))
            for found in self._empty
        ]
        self.confirmed: Sequence[Unit] = [
            Unit(found.segment, found.translation, context=found.hints.context)
            for found in self._everything
            if found.is_confirmed and found.segment.text.strip() and _fits(found.languages, self._languages)
        ]
        self.hints = [found.hints for found in self._empty]

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        editor = XmlEditor(self._text, self._root)
        holders: dict[Element, list[tuple[XliffSegment, str]]] = {}
        writer = TargetWriter(editor)
        for found, translation in zip(self._empty, translations, strict=True):
            if translation is not None:
                markup = self._encodable(writer.markup(found, translation))
                holders.setdefault(found.holder, []).append((found, markup))
        for holder, contents in holders.items():
            self._fill(editor, holder, contents)
            self._mark(editor, holder, [found for found, _ in contents])
        by_holder: dict[Element, list[str]] = {}
        for found, own in zip(self._empty, notes, strict=False):
            by_holder.setdefault(found.holder, []).extend(own)
        add_notes(editor, by_holder, self._encodable)
        written = [*holders, *self._copy_codes(editor, set(holders))]
        translated = [found.holder for found in self._everything if found.is_translated]
        label_languages(editor, written, translated, *self._languages)
        return self._reader.encode(editor.result(), "xmlcharrefreplace")

    def _encodable(self, markup: str) -> str:
        declared = self._reader.declared
        return markup.encode(declared, "xmlcharrefreplace").decode(declared) if declared else markup

    def _fill(self, editor: XmlEditor, holder: Element, contents: list[tuple[XliffSegment, str]]) -> None:
        target, last_source = holder.find("{*}target"), _last_source(holder)
        if all(found.target is not None for found, _ in contents):
            for found, content in contents:
                editor.set_content(found.target, content)
            self._set_target(editor, holder, None)
        elif local_name(contents[0][0].source) == "mrk":
            done = {mark.get("mid"): editor.content(mark, {}) for mark in segment_marks(target)}
            # A mark with tags and no text is left out here, and so is copied as it stands.
            texts = [mark for mark in segment_marks(last_source) if "".join(mark.itertext()).strip()]
            marks = {mark: done.get(mark.get("mid"), "") for mark in texts}
            marks |= {found.source: text for found, text in contents}
            self._set_target(editor, holder, editor.content(last_source, marks))
        else:
            self._set_target(editor, holder, contents[0][1])

    def _set_target(self, editor: XmlEditor, holder: Element, content: str | None) -> None:
        """`content` is None if the target has been filled already."""
        target, last_source = holder.find("{*}target"), _last_source(holder)
        attributes = self._review(holder) | _spacing(holder)
        if target is None:
            name = f"{last_source.prefix}:target" if last_source.prefix else "target"
            settings = "".join(f' {key}="{escape_attribute(value)}"' for key, value in attributes.items())
            editor.insert_after(last_source, f"{editor.indentation(last_source)}<{name}{settings}>{content}</{name}>")
            return
        for key, value in attributes.items():
            editor.set_attribute(target, key, value)
        if content is not None:
            editor.set_content(target, content)

    def _copy_codes(self, editor: XmlEditor, filled: set[Element]) -> Iterator[Element]:
        """In XLIFF 2 a unit's targets must hold its codes between them, so parts with nothing else get a copy.

        So does a segment that failed, if it has half of a span. It stays `initial`, and is filled the next time.
        """
        with_text = {found.holder for found in self._everything if found.segment.text.strip()}
        for unit in {holder.getparent() for holder in filled if local_name(holder) == "segment"}:
            for part in unit.iterchildren("{*}segment", "{*}ignorable"):
                source, target = part.find("{*}source"), part.find("{*}target")
                is_empty = target is None or not (len(target) or (target.text or "").strip())
                if source is None or part in filled or not is_empty or state_of(part) in CLOSED_STATES:
                    continue
                codes = {local_name(element) for element in source.iterdescendants()}
                if codes & SPAN_HALVES or (part not in with_text and (codes or (source.text or "").strip())):
                    self._set_target(editor, part, editor.content(source, {}))
                    if part not in with_text and state_of(part) == "initial":
                        editor.set_attribute(part, "state", "translated")
                    yield part

    def _review(self, holder: Element) -> dict[str, str]:
        if local_name(holder) != "trans-unit":
            return {}
        return {"state": "needs-review"} if self._root.get("version") == "1.0" else REVIEW

    def _mark(self, editor: XmlEditor, holder: Element, filled: list[XliffSegment]) -> None:
        if local_name(holder) == "segment":
            editor.set_attribute(holder, "state", "translated")
            editor.set_attribute(holder, "subState", REVIEW_SUBSTATE)
        for found in filled:
            if (status := tool_status(holder, found.source)) is not None:
                editor.set_attribute(status, "conf", "Draft")
                editor.set_attribute(status, "origin", "mt")
        if "mq" in holder.nsmap and holder.get(f"{{{holder.nsmap['mq']}}}status"):
            editor.set_attribute(holder, "mq:status", "MachineTranslated")


def _last_source(holder: Element) -> Element:
    segmented = holder.find("{*}seg-source")
    return holder.find("{*}source") if segmented is None else segmented


def _spacing(holder: Element) -> dict[str, str]:
    """A target must treat white space as its source does."""
    return {"xml:space": value} if (value := _last_source(holder).get(XML_SPACE)) else {}


def _fits(labels: tuple[str, str], languages: tuple[str, str]) -> bool:
    return all(not label or closeness(label, wanted) for label, wanted in zip(labels, languages, strict=True))


def _in_languages(segments: list[XliffSegment], languages: tuple[str, str], counts: Counter[str]) -> list[XliffSegment]:
    """Of several language pairs in one file, the engine's. If it is not among them, the labels must be wrong."""
    fitting = [found for found in segments if _fits(found.languages, languages)]
    outcome = "left alone" if fitting else f"taken for {' to '.join(languages)}"
    misfits = (found.languages for found in segments if not _fits(found.languages, languages))
    counts.update(f"segments labelled {source or '?'} to {target or '?'}, {outcome}" for source, target in misfits)
    return fitting or segments
