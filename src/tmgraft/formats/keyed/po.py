"""A gettext catalogue as a locale file of a project, with its template as the source."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

from tmgraft.core.errors import InputError
from tmgraft.core.languages import gettext_locale
from tmgraft.formats.bilingual.po import OUR_COMMENT, QUOTED, PoEntry, header_value, parse_po
from tmgraft.formats.bilingual.po_plurals import parse_plural_forms, usual_plural_forms, usual_rule
from tmgraft.formats.keyed.editing import Patch
from tmgraft.formats.keyed.flat import FlatFile
from tmgraft.formats.keyed.messages import ONE_PLURAL, Form, Message, Texts
from tmgraft.formats.keyed.nodes import Edit, Node
from tmgraft.formats.plurals import ONE, OTHER, PluralForm

HEADER, UTF_8 = "", "text/plain; charset=UTF-8"
FUZZY = re.compile(r"(?m)^#,[ \t]*fuzzy[ \t]*\n|^(#,.*?)(?: fuzzy,|,[ \t]*fuzzy\b)")
# The earlier source text and our own warnings, which a confirmed entry no longer needs.
REVIEW_NOTES = re.compile(rf"(?m)^(?:#\||{OUR_COMMENT}).*\n")


class Translation(NamedTuple):
    fields: Mapping[str, str]
    is_draft: bool | None  # None leaves the flags as they are


def _key(entry: PoEntry) -> str:
    return "|".join(entry.fields[name] for name in ("msgctxt", "msgid") if name in entry.fields)


def _field(name: str, text: str) -> str:
    lines = [f'"{line.translate(QUOTED)}"' for line in re.findall(r"[^\n]*\n|[^\n]+", text) or [""]]
    return f"{name} " + "\n".join(['""'] * (len(lines) > 1) + lines)


class Po(FlatFile):
    kind, title, suffixes = "po", "PO", (".po", ".pot")
    is_bilingual, empty_is_missing = True, True

    @classmethod
    def spelling(cls, language: str) -> str:
        return gettext_locale(language)

    def parse(self) -> Node:
        """An entry's node has its comments in its head, and its `msgstr` fields inside."""
        lines, root = [line + "\n" for line in self.text.split("\n")], self.empty_root()
        starts, self._entries = [0, *accumulate(map(len, lines))], dict[str, PoEntry]()
        for entry in parse_po(lines, self.name, Counter()):
            first = entry.first_line
            while first and lines[first - 1].startswith("#") and not lines[first - 1].startswith("#~"):
                first -= 1
            key = _key(entry)
            stop, self._entries[key] = starts[entry.stop_line] - 1, entry
            root.add(Node(self.text, key, starts[first], stop, starts[entry.first_translation_line], stop, ""))
        self._stated = parse_plural_forms(self._header("Plural-Forms"), self.language)
        self.label = self._header("Language")
        return root

    def _header(self, name: str) -> str:
        return header_value([self._entries[HEADER]] if HEADER in self._entries else [], name)

    @cached_property
    def _rule(self) -> dict[str, PluralForm]:
        return {form.category: form for form in self._stated or usual_rule(self.language or "en")}

    def categories(self, original: Message, group: Form) -> Sequence[str]:
        return list(self._rule)

    def plural_form(self, category: str, plural: str) -> PluralForm:
        return self._rule[category]._replace(plural=plural)

    def completes(self, own: Message, original: Message, form: Form) -> bool:
        return bool(own.plurals and form)

    def read_messages(self) -> Iterator[Message]:
        for key, entry in self._entries.items():
            is_plural, (context, flags, limit) = "msgid_plural" in entry.fields, entry.hints
            forms: list[Form] = [(name,) for name in self._rule] if is_plural else [()]
            texts = dict(zip(forms, entry.translations, strict=False))
            plurals, drafts = ONE_PLURAL if is_plural else frozenset(), frozenset(texts if entry.is_fuzzy else ())
            line, comment = entry.first_translation_line + 1, " ".join(entry.comments)
            if key != HEADER:
                yield Message(key, (key,), texts, line, plurals, comment, context, flags, limit, drafts=drafts)

    @cached_property
    def originals(self) -> Mapping[str, Message]:  # type: ignore[override]
        """Where the source language's own catalogue has a text, the msgid is only a key."""
        found = {}
        for key, own in self.messages.items():
            fields = self._entries[key].fields
            texts: dict[Form, str] = {(): fields["msgid"]}
            texts = {(ONE,): fields["msgid"], (OTHER,): fields["msgid_plural"]} if own.plurals else texts
            is_spelt_out = self.is_source and all(own.texts.values()) and not own.drafts
            is_translatable = "read-only" not in own.flags
            found[key] = own._replace(texts=own.texts if is_spelt_out else texts, is_translatable=is_translatable)
        return found

    @cached_property
    def to_translate(self) -> dict[str, Message]:
        """gettext refuses an entry beside its obsolete twin, so that one waits for msgmerge to revive it."""
        lines, obsolete = re.findall(r"(?m)^#~ (.*)", self.text), set[str]()
        with suppress(InputError):
            obsolete = set(map(_key, parse_po(lines, self.name, Counter()))) - self.messages.keys()
        return {key: one for key, one in super().to_translate.items() if key not in obsolete}

    def skeleton(self, language: str) -> str:
        """It has every entry, as it would if msginit had made it."""
        header = {
            "Project-Id-Version": self._header("Project-Id-Version") or "unknown",
            "PO-Revision-Date": self._header("POT-Creation-Date"),
            **dict.fromkeys(["Last-Translator", "Language-Team"], "none"),
            "Language": self.spelling(language),
            "MIME-Version": "1.0",
            "Content-Type": UTF_8,
            "Content-Transfer-Encoding": "8bit",
            "Plural-Forms": usual_plural_forms(language),
        }
        fields = _field("msgstr", "".join(f"{name}: {value}\n" for name, value in header.items()))
        empty = Po(self.name, f'msgid ""\n{fields}\n', language, self)
        patch: Patch = {}
        for original in self.originals.values():
            patch[original.key] = Translation(empty._fields(original, {}), False)
        return empty.spliced(empty.edits(empty.root, patch, self.root))

    def started(self, name: str, language: str, like: Any = None) -> Po:  # type: ignore[override]
        """A new catalogue is in UTF-8, as its header says."""
        return Po(name, self.skeleton(language).replace("\n", self.line_end), language, self)

    def _fields(self, original: Message, texts: Texts) -> dict[str, str]:
        if original.plurals:
            return {f"msgstr[{n}]": texts.get((name,), "") for n, name in enumerate(self._rule)}
        return {"msgstr": texts.get((), "")}

    def add_to_patch(self, patch: Patch, original: Message, texts: Texts, is_draft: bool) -> None:
        own = self.messages.get(original.key)
        is_draft = is_draft or bool(own and {form for form in own.drafts if own.texts[form]} - texts.keys())
        patch[original.key] = Translation(self._fields(original, {**(own.texts if own else {}), **texts}), is_draft)
        needed = {"Plural-Forms": usual_plural_forms(self.language)} if original.plurals and not self._stated else {}
        needed |= {"Content-Type": UTF_8} if re.search("(?i)=(charset|ascii)", self._header("Content-Type")) else {}
        for name, value in needed.items() if HEADER in self._entries else ():
            header = patch[HEADER].fields["msgstr"] if HEADER in patch else self._entries[HEADER].translations[0]
            header = re.sub(rf"(?im)^{name}:.*\n?", "", header) + f"{name}: {value}\n"
            patch[HEADER] = Translation({"msgstr": header}, None)

    def is_spaced(self, gaps: Sequence[str]) -> bool:
        return True

    def member(self, name: str, value: Any, model: Node | None, indent: str) -> str:
        assert model
        head = re.sub(r"(?m)^#(?: .*)?\n", "", self._marked(model.head, False))
        return self._marked(head, value.is_draft) + "\n".join(_field(*item) for item in value.fields.items())

    def replaced(self, node: Node, value: Any, model: Node | None) -> Iterable[Edit]:
        is_same = list(value.fields.values()) == self._entries[node.name].translations
        fields = node.inner if is_same else "\n".join(_field(*item) for item in value.fields.items())
        return [Edit(node.start, node.stop, self._marked(node.head, value.is_draft) + fields)]

    @staticmethod
    def _marked(head: str, is_draft: bool | None) -> str:
        if is_draft is None or (is_draft and FUZZY.search(head)):
            return head
        if not is_draft:
            return REVIEW_NOTES.sub("", FUZZY.sub(lambda found: found[1] or "", head))
        flagged, count = re.subn("(?m)^#,", "#, fuzzy,", head, count=1)
        return flagged if count else re.sub(r"(?m)^(?=#\||[ \t]*msg)", "#, fuzzy\n", head, count=1)
