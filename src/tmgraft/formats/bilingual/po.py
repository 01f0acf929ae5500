"""Read gettext catalogues, keeping the line numbers that editing in place needs."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from tmgraft.core.errors import InputError
from tmgraft.core.languages import LanguagePair
from tmgraft.formats.bilingual.po_plurals import ENGLISH_RULE, PluralRule, parse_plural_forms
from tmgraft.formats.hints import Hints
from tmgraft.formats.segment import Segment, Unit

LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
FIELD = re.compile(r'(msgctxt|msgid|msgid_plural|msgstr(?:\[\d+])?)?\s*"((?:[^"\\]|\\.)*)"')
ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "a": "\a", "b": "\b", "f": "\f", "v": "\v", '"': '"', "\\": "\\"}
QUOTED = str.maketrans({character: "\\" + letter for letter, character in ESCAPES.items()})


@dataclass
class PoEntry:
    """Line indices: where a line of flags belongs or is, and the extent of the `msgstr` lines."""

    fields: dict[str, str] = field(default_factory=dict)
    flags: str = ""
    flag_line: int | None = None
    first_translation_line: int = 0
    stop_line: int = 0

    @property
    def translations(self) -> list[str]:
        return [text for name, text in self.fields.items() if name.startswith("msgstr")]

    @property
    def is_header(self) -> bool:
        return self.fields.get("msgid") == "" and "msgctxt" not in self.fields

    @property
    def hints(self) -> Hints:
        flags = (flag for part in re.split("#?,", self.flags) if (flag := part.strip()) not in ("", "fuzzy"))
        return Hints(self.fields.get("msgctxt", ""), tuple(flags))

    def pairs(self, rule: PluralRule) -> list[tuple[str, str]]:
        """The singular goes with the form for 1 and the plural with the form for 2, which wins if they are one form."""
        if "msgid_plural" not in self.fields:
            return [(self.fields["msgid"], self.translations[0])]
        originals = {rule.form_of(1): self.fields["msgid"], rule.form_of(2): self.fields["msgid_plural"]}
        return [(original, self.fields.get(f"msgstr[{form}]", "")) for form, original in originals.items()]


def parse_po(lines: Sequence[str], name: str) -> list[PoEntry]:
    entries, entry, current = [], PoEntry(), None
    for index, line in enumerate(map(str.strip, lines)):
        found = FIELD.fullmatch(line)
        if entry.translations and (line.startswith("#") or (found and found[1] in ("msgctxt", "msgid"))):
            entries.append(entry)
            entry, current = PoEntry(), None
        if line.startswith("#~"):
            entry = PoEntry()
        elif line.startswith("#,"):
            entry.flags, entry.flag_line = entry.flags + line, index
        elif (found or line.startswith("#|")) and entry.flag_line is None:
            entry.flag_line = index
        if not line or line.startswith("#"):
            continue
        current = found and (found[1] or current)
        if (
            not found
            or not current
            or (found[1] in entry.fields)
            or (current.startswith("msgstr") and "msgid" not in entry.fields)
        ):
            raise InputError(
                f'{name}, line {index + 1}, entry {len(entries) + 1}: expected msgid "..." or msgstr "...".'
            )
        if current.startswith("msgstr") and not entry.translations:
            entry.first_translation_line = index
        entry.fields[current] = entry.fields.get(current, "") + re.sub(
            r"\\(x[0-9a-fA-F]{2}|[0-7]{1,3}|.)", _unescape, found[2]
        )
        entry.stop_line = index + 1
    if entry.fields and not entry.translations:
        raise InputError(f"{name}, line {entry.stop_line}: the last entry has no msgstr. The file may be cut short.")
    return [*entries, entry] if entry.fields else entries


def header_value(entries: Sequence[PoEntry], key: str) -> str:
    header = next((entry.translations[0] for entry in entries if entry.is_header), "")
    return found[1].strip() if (found := re.search(rf"(?im)^{key}:(.*)", header)) else ""


def read_po(text: str, name: str, languages: LanguagePair, counts: Counter[str]) -> Iterator[Unit]:
    """A catalogue names only its translations' language; its msgids are taken to be in the other one."""
    entries = parse_po(LINE.findall(text), name)
    label = header_value(entries, "Language") or languages.target
    picked = languages.pick([languages.source, label]) or languages.pick([languages.target, label])
    languages.seen.subtract({languages.source: 1} if picked == (0, 1) else {languages.source: 1, languages.target: 1})
    rule = parse_plural_forms(header_value(entries, "Plural-Forms")) or ENGLISH_RULE
    for entry in entries:
        if entry.is_header:
            continue
        if picked is None or "fuzzy" in entry.flags:
            counts["units skipped as unconfirmed" if picked else "units skipped for lacking one of the languages"] += 1
            continue
        for sides in entry.pairs(rule):
            yield Unit(Segment(sides[picked[0]]), Segment(sides[picked[1]]), context=entry.hints.context)


def _unescape(escape: re.Match[str]) -> str:
    body = escape[1]
    if body[0] in "01234567":
        return chr(int(body, 8))
    return chr(int(body[1:], 16)) if len(body) == 3 else ESCAPES.get(body, escape[0])
