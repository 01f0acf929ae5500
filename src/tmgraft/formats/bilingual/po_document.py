"""Pre-translate a gettext catalogue: fill its open entries, mark the drafts fuzzy, and change nothing else."""

import re
from collections.abc import Sequence

from tmgraft.core.files.decoding import TextReader
from tmgraft.formats.bilingual.po import OUR_COMMENT, QUOTED, PoEntry, charset_of, header_value
from tmgraft.formats.bilingual.po_catalogue import Catalogue
from tmgraft.formats.entries import Confirmed, Document, Entry
from tmgraft.formats.hints import CONFIDENCE, Notes
from tmgraft.formats.segment import Segment

FUZZY = re.compile(r",?\s*(?<![\w:\"-])fuzzy(?=\s*(?:,|\Z))")
PLAIN_SIGNS = str.maketrans({"“": '"', "”": '"', "…": "..."})


class PoDocument(Document):
    """Some of a catalogue's lines, or all of them, with their entries. `before` lines of the file precede them."""

    shows_confidence = True

    def __init__(
        self, reader: TextReader, catalogue: Catalogue, lines: list[str], entries: list[PoEntry], before: int = 0
    ) -> None:
        self._reader, self._catalogue, self._is_first = reader, catalogue, not before
        self._lines, self._entries, self._end, self._rule = lines, entries, catalogue.line_end, catalogue.rule
        self._empty, self.confirmed = (
            [entry for entry in entries if entry.is_to_fill(catalogue.redraft)],
            catalogue.confirmed,
        )
        self.entries = [
            Entry(
                Segment(text),
                *(*one.hints, key, "\n".join(one.comments), reader.source.name, line, form),
                Segment(one.fields[name]) if one.fields.get(name) else None,
                one.former_source,
            )
            for one in self._empty
            for key, line in [(one.fields.get("msgctxt", ""), before + one.first_line + 1)]
            for name, (text, form) in one.originals(self._rule).items()
        ]

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        if not self._can_encode("".join(translation.native() for translation in translations if translation)):
            self._reader.encoding = "utf-8"
        lines, remaining, changes = list(self._lines), iter(translations), dict(self._catalogue.header_changes)
        if self._catalogue.has_empty and self._reader.encoding == "utf-8":
            if not re.search(r"(?i)charset=utf-?8", header_value(self._catalogue.header, "Content-Type")):
                changes["Content-Type"] = "text/plain; charset=UTF-8"
            if charset_of(self._catalogue.header) != "utf-8":
                self._spell_out_bytes(lines)
        remaining_notes = iter(notes)
        for entry in self._empty:
            comments = [note for _ in entry.originals(self._rule) for note in next(remaining_notes, ())]
            texts = [(name, original, next(remaining)) for name, (original, _) in entry.originals(self._rule).items()]
            fields = [_field(name, _with_line_ends_of(old, new.native())) for name, old, new in texts if new]
            if len(fields) == len(texts):
                self._replace(lines, entry.first_translation_line, entry.stop_line, fields)
                is_confirmed = all(isinstance(new, Confirmed) for _, _, new in texts)
                (self._unmark if is_confirmed else self._mark)(lines, entry)
                replaced = self._replaced(lines, entry, texts)
                self._comment(lines, entry, comments, () if is_confirmed else replaced)
        if changes:
            self._change_header(lines, changes)
        return self._reader.encode("".join(lines), is_start=self._is_first)

    def _replaced(
        self, lines: list[str], entry: PoEntry, texts: Sequence[tuple[str, str, Segment | None]]
    ) -> list[str]:
        """Return comments that keep the replaced translations, with the source that they were made for."""
        if not any(entry.translations):
            return []
        source = f' of "{entry.former_source.translate(QUOTED)}"' * bool(entry.former_source)
        for index in range(entry.first_line - 1, -1, -1):
            if not self._lines[index].startswith("#"):
                break
            lines[index] = "" if self._lines[index].startswith("#| ") else lines[index]
        new = {translation.native().strip("\n") for _, _, translation in texts if translation}
        old = (text for text in entry.translations if text and text.strip("\n") not in new)
        return [f'# Previous translation{source}: "{text.translate(QUOTED)}"' for text in old]

    def _replace(self, lines: list[str], first: int, stop: int, fields: list[str]) -> None:
        lines[first:stop] = ["".join(fields).replace("\n", self._end)] + [""] * (stop - first - 1)

    def _spell_out_bytes(self, lines: list[str]) -> None:
        """Escapes for the bytes of the old character set would be wrong in the new one."""
        for entry in self._entries:
            if entry.has_escaped_bytes:
                fields, middle = [_field(*item) for item in entry.fields.items()], entry.first_translation_line
                self._replace(lines, entry.first_line, middle, fields[: -len(entry.translations)])
                self._replace(lines, middle, entry.stop_line, fields[-len(entry.translations) :])

    def _mark(self, lines: list[str], entry: PoEntry) -> None:
        index = entry.flag_line or 0
        if not entry.flags:
            lines[index] = f"#, fuzzy{self._end}{lines[index]}"
        elif not entry.is_fuzzy:
            lines[index] = (
                lines[index].replace("#,", "#, fuzzy,", 1)
                if "#," in lines[index]
                else f"#, fuzzy{self._end}{lines[index]}"
            )

    def _unmark(self, lines: list[str], entry: PoEntry) -> None:
        for index in range(entry.first_line - 1, -1, -1) if entry.is_fuzzy else ():
            if not (line := self._lines[index]).startswith("#") and line.strip():
                break
            if line.startswith(("#,", "#=")) and FUZZY.search(line):
                rest = FUZZY.sub("", line[2:]).strip(", \t\r\n")
                lines[index] = f"{line[:2]} {rest}{self._end}" * bool(rest)

    def _comment(self, lines: list[str], entry: PoEntry, notes: Sequence[str], kept: Sequence[str]) -> None:
        """As translator's comments, which come first. Those of an earlier run go, and none changes the encoding."""
        first = entry.flag_line or 0
        while first and self._lines[first - 1].startswith("#") and not self._lines[first - 1].startswith("#~"):
            first -= 1
            lines[first] = "" if self._lines[first].startswith(OUR_COMMENT) else lines[first]
        confidences = sorted(note for note in notes if note.startswith(CONFIDENCE))  # a plural has one for each form
        notes = [*confidences[:1], *(note for note in notes if note not in confidences)]
        text = "".join(f"{line}{self._end}" for line in dict.fromkeys([*(OUR_COMMENT + note for note in notes), *kept]))
        if self._reader.encoding != "utf-8" and not self._can_encode(text):
            text = "".join(sign if self._can_encode(sign) else "?" for sign in text.translate(PLAIN_SIGNS))
        lines[first] = text + lines[first]

    def _can_encode(self, text: str) -> bool:
        try:
            self._reader.encode(text)
        except UnicodeEncodeError:
            return False
        return True

    def _change_header(self, lines: list[str], changes: dict[str, str]) -> None:
        """A template lacks the language, character set and plural forms that gettext needs for translations."""
        entry = next((entry for entry in self._entries if entry.is_header), None)
        if not entry and (self._catalogue.header or not self._is_first):
            return  # it belongs in another part
        fields = entry.translations[0].removesuffix("\n").split("\n") if entry and entry.translations[0] else []
        for key, value in changes.items():
            place = next((n for n, old in enumerate(fields) if old.lower().startswith(f"{key.lower()}:")), len(fields))
            fields[place : place + 1] = [f"{key}: {value}"]
        header = "\n".join(fields) + "\n"
        if entry:
            self._replace(lines, entry.first_translation_line, entry.stop_line, [_field("msgstr", header)])
        else:
            lines.insert(0, f'msgid ""\n{_field("msgstr", header)}\n'.replace("\n", self._end))


def _with_line_ends_of(original: str, text: str) -> str:
    """gettext refuses a translation unless it starts and ends with a line feed just where its original does."""
    if text and original.startswith("\n") != text.startswith("\n"):
        text = "\n" + text if original.startswith("\n") else text.lstrip("\n")
    if text and original.endswith("\n") != text.endswith("\n"):
        text = text + "\n" if original.endswith("\n") else text.rstrip("\n")
    return text


def _field(name: str, text: str) -> str:
    parts = re.findall(r"[^\n]*\n|[^\n]+", text) or [""]
    quoted = "".join(f'"{part.translate(QUOTED)}"\n' for part in parts)
    return f"{name} {quoted}" if len(parts) == 1 else f'{name} ""\n{quoted}'
