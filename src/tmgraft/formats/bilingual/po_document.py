"""Pre-translate a gettext catalogue: fill its empty entries, mark them fuzzy, and change nothing else."""

import re
from collections import Counter
from collections.abc import Sequence

from tmgraft.core.files.decoding import TextReader
from tmgraft.core.languages import closeness
from tmgraft.formats.bilingual.po import LINE, QUOTED, PoEntry, header_value, parse_po
from tmgraft.formats.bilingual.po_plurals import ENGLISH_RULE, parse_plural_forms, usual_plural_forms
from tmgraft.formats.segment import Segment


class PoDocument:
    def __init__(self, reader: TextReader, text: str, target: str, counts: Counter[str]) -> None:
        self._reader, self._language = reader, target
        self._lines = LINE.findall(text)
        self._end = "\r\n" if "\r\n" in text else "\n"
        self._entries = parse_po(self._lines, reader.source.name)
        label = header_value(self._entries, "Language")
        if label and not closeness(label, target):
            counts[f"files labelled {label}, though the engine's language is {target}"] += 1
        self._empty = [entry for entry in self._entries if entry.fields["msgid"] and not any(entry.translations)]
        self._header_changes: dict[str, str] = {}
        rule = parse_plural_forms(header_value(self._entries, "Plural-Forms"))
        if not rule and any("msgid_plural" in entry.fields for entry in self._empty):
            self._header_changes["Plural-Forms"] = usual_plural_forms(target)
            rule = parse_plural_forms(self._header_changes["Plural-Forms"])
        self._rule = rule or ENGLISH_RULE
        self.segments = [Segment(text) for entry in self._empty for text in self._originals(entry).values()]
        self.hints = [entry.hints for entry in self._empty for _ in self._originals(entry)]

    def filled(self, translations: Sequence[Segment | None]) -> bytes:
        lines, remaining = list(self._lines), iter(translations)
        for entry in self._empty:
            texts = {name: next(remaining) for name in self._originals(entry)}
            if all(texts.values()):
                self._replace(lines, entry, [_field(name, text.text) for name, text in texts.items() if text])
                self._mark(lines, entry)
        changes = dict(self._header_changes)
        if not self._can_encode("".join(lines)):
            self._reader.encoding = "utf-8"
        if self._empty and self._reader.encoding == "utf-8":
            content_type = header_value(self._entries, "Content-Type")
            if not re.search(r"(?i)charset=utf-?8", content_type):
                changes["Content-Type"] = "text/plain; charset=UTF-8"
        if changes:
            self._change_header(lines, changes)
        return self._reader.encode("".join(lines))

    def _originals(self, entry: PoEntry) -> dict[str, str]:
        """The text to translate for each `msgstr` field."""
        singular, plural = entry.fields["msgid"], entry.fields.get("msgid_plural")
        if plural is None:
            return {"msgstr": singular}
        texts, one = [plural] * len(self._rule.numbers), self._rule.form_of(1)
        # A form that also serves 21, as in Russian, cannot do without the plural's placeholders.
        same_placeholders = all(singular.count(sign) == plural.count(sign) for sign in "%{$")
        if len(texts) > 1 and (same_placeholders or max(self._rule.numbers[one], default=0) <= 1):
            texts[one] = singular
        return {f"msgstr[{form}]": text for form, text in enumerate(texts)}

    def _replace(self, lines: list[str], entry: PoEntry, fields: list[str]) -> None:
        first, stop = entry.first_translation_line, entry.stop_line
        lines[first:stop] = ["".join(fields).replace("\n", self._end)] + [""] * (stop - first - 1)

    def _mark(self, lines: list[str], entry: PoEntry) -> None:
        index = entry.flag_line or 0
        if not entry.flags:
            lines[index] = f"#, fuzzy{self._end}{lines[index]}"
        elif "fuzzy" not in entry.flags:
            lines[index] = lines[index].replace("#,", "#, fuzzy,", 1)

    def _can_encode(self, text: str) -> bool:
        try:
            self._reader.encode(text)
        except UnicodeEncodeError:
            return False
        return True

    def _change_header(self, lines: list[str], changes: dict[str, str]) -> None:
        """A template lacks the character set and plural forms that gettext needs once there are translations."""
        entry = next((entry for entry in self._entries if entry.is_header), None)
        header = entry.translations[0] if entry else f"Language: {self._language}\n"
        for key, value in changes.items():
            header = re.sub(rf"(?im)^{key}:.*\n?", "", header) + f"{key}: {value}\n"
        if entry:
            self._replace(lines, entry, [_field("msgstr", header)])
        else:
            lines.insert(0, f'msgid ""\n{_field("msgstr", header)}\n'.replace("\n", self._end))


def _field(name: str, text: str) -> str:
    parts = re.findall(r"[^\n]*\n|[^\n]+", text) or [""]
    quoted = "".join(f'"{part.translate(QUOTED)}"\n' for part in parts)
    return f"{name} {quoted}" if len(parts) == 1 else f'{name} ""\n{quoted}'
