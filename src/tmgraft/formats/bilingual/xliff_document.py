"""Pre-translate an XLIFF file: fill its empty targets, mark them for review, label them, and change nothing else."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from tmgraft.core.files.decoding import TextReader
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
from tmgraft.formats.bilingual.xliff_labels import label_languages, labelled_ancestor
from tmgraft.formats.bilingual.xliff_markup import SPAN_HALVES, TargetWriter, editing_flags
from tmgraft.formats.bilingual.xliff_notes import add_notes
from tmgraft.formats.bilingual.xliff_survey import Survey
from tmgraft.formats.entries import Confirmed, Document, Edited, Entry
from tmgraft.formats.hints import NOTE_AUTHOR, Notes
from tmgraft.formats.segment import Segment
from tmgraft.formats.xml.editor import XmlEditor
from tmgraft.formats.xml.parsing import XML_SPACE, escape_attribute, local_name
from tmgraft.formats.xml.parts import XmlPart

REVIEW = {"state": "needs-review-translation", "state-qualifier": "mt-suggestion"}


class XliffDocument(Document):
    """A part of a file, or all of it. Its segments are known once every part has been added to the `survey`."""

    def __init__(self, reader: TextReader, part: XmlPart, survey: Survey, before: tuple[int, int] = (0, 0)) -> None:
        """`before` has the `files_so_far` and the `lines_so_far` of the part before."""
        self._reader, self._part, self._survey = reader, part, survey
        self._root = parse_xliff(part.text, reader.source.name)
        self._everything = list(xliff_segments(self._root, reader.source.name))
        files = list(self._root.iter("{*}file"))
        self.files_so_far = before[0] + len(files) - part.within.count("file")
        self._files = {self._root: 0} | {file: self.files_so_far - n for n, file in enumerate(reversed(files))}
        self.lines_so_far = before[1] + part.text.count("\n", part.start, part.stop)
        self._line_shift, self.confirmed = before[1] - part.text.count("\n", 0, part.start), survey.confirmed

    def add_to_survey(self) -> None:
        for found in self._everything:
            self._survey.add(found, self._files[labelled_ancestor(found.holder)])

    @cached_property
    def _empty(self) -> list[XliffSegment]:
        return list(filter(self._survey.is_to_fill, self._everything))

    @cached_property
    def entries(self) -> list[Entry]:  # type: ignore[override]
        return list(map(self._entry, self._empty))

    def _entry(self, found: XliffSegment) -> Entry:
        """A tag's key leads from the translated tag back to its element."""
        tags = tuple(tag._replace(key=str(n)) for n, tag in enumerate(found.segment.tags))
        unit = found.holder.getparent() if local_name(found.holder) == "segment" else found.holder
        notes = (note for note in unit.iter("{*}note") if NOTE_AUTHOR not in (note.get("from"), note.get("category")))
        comment, line = "\n".join(note.text or "" for note in notes), found.source.sourceline + self._line_shift
        segment = Segment(found.segment.text, tags)
        hints = found.hints._replace(flags=(*found.hints.flags, *editing_flags(found)))
        return Entry(
            segment,
            *hints,
            unit.get("id", ""),
            comment,
            self._reader.source.name,
            line,
            found.plural_form(self._survey.languages[1]),
            _with_source_keys(found) if found.is_translated else None,
        )

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        editor = XmlEditor(self._part.text, self._root)
        holders: dict[Element, list[tuple[XliffSegment, str]]] = {}
        writer = TargetWriter(editor)
        for found, translation in zip(self._empty, translations, strict=True):
            if translation is not None:
                markup = self._encodable(writer.markup(found, translation))
                holders.setdefault(found.holder, []).append((found, markup))
        given: dict[Element, list[tuple[XliffSegment, Segment | None]]] = {}
        for found, translation in zip(self._empty, translations, strict=True):
            given.setdefault(found.holder, []).append((found, translation))
        for holder, contents in holders.items():
            self._fill(editor, holder, contents, self._state(holder, [new for _, new in given[holder]]))
            _mark(editor, holder, given[holder])
        by_holder: dict[Element, list[str]] = {}
        for found, own in zip(self._empty, notes, strict=False):
            by_holder.setdefault(found.holder, []).extend(own)
        for found, new in zip(self._empty, translations, strict=True):
            if (
                new is not None
                and not isinstance(new, Confirmed)
                and found.is_translated
                and new.text != found.translation.text
            ):
                by_holder.setdefault(found.holder, []).append(f"Previous translation: {found.translation.native()}")
        add_notes(editor, by_holder, self._encodable)
        written = [*holders, *self._copy_codes(editor, set(holders))]
        label_languages(editor, written, self._files_to_label(written), *self._survey.languages)
        text = editor.result(self._part.start, self._part.stop)
        return self._reader.encode(text, "xmlcharrefreplace", is_start=not self._part.start)

    def _files_to_label(self, written: Sequence[Element]) -> dict[Element, bool]:
        """Each with whether it had translations. A part cannot know what the others will write, only what they lack."""
        survey, is_whole = self._survey, (self._part.start, self._part.stop) == (0, len(self._part.text))
        to_fill = (file for file, number in self._files.items() if number in survey.files_to_fill)
        files = map(labelled_ancestor, written) if is_whole else to_fill
        return {file: self._files[file] in survey.translated_files for file in files}

    def _encodable(self, markup: str) -> str:
        declared = self._reader.declared
        return markup.encode(declared, "xmlcharrefreplace").decode(declared) if declared else markup

    def _fill(
        self, editor: XmlEditor, holder: Element, contents: list[tuple[XliffSegment, str]], state: dict[str, str]
    ) -> None:
        target, last_source = holder.find("{*}target"), _last_source(holder)
        if all(found.target is not None for found, _ in contents):
            for found, content in contents:
                editor.set_content(found.target, content)
            self._set_target(editor, holder, None, state)
        elif local_name(contents[0][0].source) == "mrk":
            done = {mark.get("mid"): editor.content(mark, {}) for mark in segment_marks(target)}
            # A mark with tags and no text is left out here, and so is copied as it stands.
            texts = [mark for mark in segment_marks(last_source) if "".join(mark.itertext()).strip()]
            marks = {mark: done.get(mark.get("mid"), "") for mark in texts}
            marks |= {found.source: text for found, text in contents}
            self._set_target(editor, holder, editor.content(last_source, marks), state)
        else:
            self._set_target(editor, holder, contents[0][1], state)

    def _set_target(self, editor: XmlEditor, holder: Element, content: str | None, state: dict[str, str]) -> None:
        """`content` is None if the target has been filled already."""
        target, last_source = holder.find("{*}target"), _last_source(holder)
        attributes = state | _spacing(holder)
        if target is None:
            name = f"{last_source.prefix}:target" if last_source.prefix else "target"
            settings = "".join(f' {key}="{escape_attribute(value)}"' for key, value in attributes.items())
            editor.insert_after(last_source, f"{editor.indentation(last_source)}<{name}{settings}>{content}</{name}>")
            return
        for key, value in attributes.items():
            editor.set_attribute(target, key, value)
        if state and "state-qualifier" not in state:
            editor.remove_attribute(target, "state-qualifier")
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
                    self._set_target(editor, part, editor.content(source, {}), {})
                    if part not in with_text and state_of(part) == "initial":
                        editor.set_attribute(part, "state", "translated")
                    yield part

    def _state(self, holder: Element, translations: Sequence[Segment | None]) -> dict[str, str]:
        """Return the attributes of an XLIFF 1 target, which are those of the least finished of its segments."""
        if local_name(holder) != "trans-unit":
            return {}
        is_oldest = self._root.get("version") == "1.0"
        if all(isinstance(one, Confirmed) for one in translations):
            return {"state": "finished" if is_oldest else "translated"}
        if is_oldest:
            return {"state": "needs-review"}
        return {"state": REVIEW["state"]} if all(isinstance(one, Edited) for one in translations) else REVIEW


def _mark(editor: XmlEditor, holder: Element, given: Sequence[tuple[XliffSegment, Segment | None]]) -> None:
    """Set the state of an XLIFF 2 segment, and those that Trados and memoQ keep for themselves."""
    is_confirmed, is_human = (all(isinstance(one, kind) for _, one in given) for kind in (Confirmed, Edited))
    if local_name(holder) == "segment":
        editor.set_attribute(holder, "state", "translated")
        if is_confirmed:
            editor.remove_attribute(holder, "subState")
        else:
            editor.set_attribute(holder, "subState", REVIEW_SUBSTATE)
    for found, translation in given:
        if translation is not None and (status := tool_status(holder, found.source)) is not None:
            editor.set_attribute(status, "conf", "Translated" if isinstance(translation, Confirmed) else "Draft")
            editor.set_attribute(status, "origin", "interactive" if isinstance(translation, Edited) else "mt")
    if "mq" in holder.nsmap and holder.get(f"{{{holder.nsmap['mq']}}}status"):
        status = "ManuallyConfirmed" if is_confirmed else "PartiallyEdited" if is_human else "MachineTranslated"
        editor.set_attribute(holder, "mq:status", status)


def _with_source_keys(found: XliffSegment) -> Segment:
    """Return the file's own translation, with each tag known by the place of its twin among the source's."""
    places = {(tag.kind, tag.key): str(n) for n, tag in enumerate(found.segment.tags)}
    tags = (tag._replace(key=places.get((tag.kind, tag.key), "")) for tag in found.translation.tags)
    return Segment(found.translation.text, tuple(tags))


def _last_source(holder: Element) -> Element:
    segmented = holder.find("{*}seg-source")
    return holder.find("{*}source") if segmented is None else segmented


def _spacing(holder: Element) -> dict[str, str]:
    """A target must treat white space as its source does."""
    return {"xml:space": value} if (value := _last_source(holder).get(XML_SPACE)) else {}
