"""Put warnings in an XLIFF file as notes, where each version's schema wants them."""

from collections.abc import Callable, Mapping, Sequence

from tmgraft.formats.bilingual.xliff import Element
from tmgraft.formats.hints import NOTE_AUTHOR
from tmgraft.formats.xml.editor import XmlEditor
from tmgraft.formats.xml.parsing import escape_text, local_name


def add_notes(editor: XmlEditor, notes: Mapping[Element, Sequence[str]], encodable: Callable[[str], str]) -> None:
    """`notes` has the texts for each `trans-unit` of XLIFF 1, or `segment` of XLIFF 2."""
    by_unit: dict[Element, list[str]] = {}
    for holder, texts in notes.items():
        by_unit.setdefault(holder.getparent() if local_name(holder) == "segment" else holder, []).extend(texts)
    for unit, texts in by_unit.items():
        known = {note.text for note in unit.iterfind(".//{*}note")}
        if new := [encodable(escape_text(text)) for text in dict.fromkeys(texts) if text not in known]:
            (_add_to_unit if local_name(unit) == "unit" else _add_to_trans_unit)(editor, unit, new)


def _add_to_trans_unit(editor: XmlEditor, unit: Element, texts: Sequence[str]) -> None:
    """They follow the target, which may have just been put after the source."""
    before = list(unit.iterchildren("{*}source", "{*}seg-source", "{*}target"))[-1]
    editor.insert_after(before, _notes(unit, f'from="{NOTE_AUTHOR}"', texts, editor.indentation(before)))


def _add_to_unit(editor: XmlEditor, unit: Element, texts: Sequence[str]) -> None:
    """A unit has one `notes`, before its original data and segments."""
    attributes = f'category="{NOTE_AUTHOR}"'
    if (last := next(reversed(unit.findall("{*}notes/{*}note")), None)) is not None:
        editor.insert_after(last, _notes(unit, attributes, texts, editor.indentation(last)))
        return
    first = next(unit.iterchildren("{*}originalData", "{*}segment", "{*}ignorable"))
    name = _name(unit, "notes")
    editor.insert_before(first, f"<{name}>{_notes(unit, attributes, texts, '')}</{name}>{editor.indentation(first)}")


def _notes(unit: Element, attributes: str, texts: Sequence[str], indentation: str) -> str:
    name = _name(unit, "note")
    return "".join(f"{indentation}<{name} {attributes}>{text}</{name}>" for text in texts)


def _name(unit: Element, name: str) -> str:
    return f"{unit.prefix}:{name}" if unit.prefix else name
