"""What holds for the whole of a catalogue that is to be filled: its language, plural rule and finished entries."""

import re
from collections.abc import Callable, Iterable
from pathlib import PurePath

from tmgraft.core.language_id import COMMON_LANGUAGES, SAMPLE_TEXTS, check_language, language_named, other_language
from tmgraft.core.languages import WELL_FORMED_LOCALE, closeness, gettext_locale, keeps_label
from tmgraft.formats.bilingual.po import PoEntry, header_value
from tmgraft.formats.bilingual.po_plurals import ENGLISH_RULE, parse_plural_forms, usual_plural_forms
from tmgraft.formats.format import InputFile

NAMED = re.compile(f"(?:{'|'.join(COMMON_LANGUAGES)})(?:[-_][A-Z][A-Za-z]+)?")


class Catalogue:
    """`header` has that entry, if there is one, and `header_changes` the new values of its fields."""

    def __init__(self, entries: Callable[[], Iterable[PoEntry]], line_end: str, file: InputFile) -> None:
        """The entries are gone through up to twice, and not kept."""
        self.line_end, self.header, self.redraft = line_end, list[PoEntry](), file.redraft
        name, languages, counts = file.name, file.languages, file.counts
        source, target, sample = languages.source, languages.target, list[tuple[str, str]]()
        self.has_empty = self._has_empty_plural = self._has_translations = False
        for entry in entries():
            if entry.is_header:
                self.header = self.header or [entry]
                continue
            self.has_empty |= (is_to_fill := entry.is_to_fill(file.redraft))
            if entry.former_source and not is_to_fill:
                counts["fuzzy entries that were translated from another source (--redraft drafts them anew)"] += 1
            self._has_empty_plural |= is_to_fill and "msgid_plural" in entry.fields
            self._has_translations |= any(entry.translations)
            if entry.translations[0] and len(sample) < SAMPLE_TEXTS:
                sample.append((entry.fields["msgid"], entry.translations[0]))
        label = header_value(self.header, "Language")
        is_ours = not label or closeness(label, target)
        if not closeness(label, target):
            check_language(sample, source, target, name)
        if not label and name.endswith(".po"):
            team = language_named(header_value(self.header, "Language-Team"), [])
            for evidence, code in (("its Language-Team is", team), ("its name says", PurePath(name).stem)):
                if NAMED.fullmatch(code) and not (closeness(code, target) or closeness(code, source)):
                    raise other_language(name, f"it has no Language, {evidence} {code}", target)
        if not is_ours:
            counts[f"files labelled {label}, though the engine's language is {target}"] += 1
        self.header_changes = self._language_fields(label, source, target) if self.has_empty else {}
        forms = self.header_changes.get("Plural-Forms") or header_value(self.header, "Plural-Forms")
        self.rule = parse_plural_forms(forms, target) or ENGLISH_RULE
        self.confirmed = [
            unit._replace(limit=None)
            for entry in (entries() if is_ours and self._has_translations else ())
            if not entry.is_header and not entry.is_fuzzy and not entry.is_credits
            for unit in entry.units(self.rule)
            if unit.source.text.strip() and unit.target.text.strip()
        ]

    def _language_fields(self, label: str, source: str, target: str) -> dict[str, str]:
        """The header's new values for its language and plural rule, where it needs them."""
        is_kept, changes = keeps_label(label, source, target, self._has_translations), {}
        if not is_kept or not WELL_FORMED_LOCALE.fullmatch(label):
            changes["Language"] = gettext_locale(label if is_kept else target)
        rule = parse_plural_forms(header_value(self.header, "Plural-Forms"))
        is_foreign = rule and label and not is_kept and not self._has_translations
        if is_foreign or (not rule and self._has_empty_plural):
            changes["Plural-Forms"] = usual_plural_forms(target)
        return changes
