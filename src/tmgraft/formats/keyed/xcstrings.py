"""Xcode's string catalogue, which holds every language in one file."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from tmgraft.formats.keyed.editing import Patch, set_at
from tmgraft.formats.keyed.json_syntax import JsonFile, Literal
from tmgraft.formats.keyed.language_paths import language_in
from tmgraft.formats.keyed.messages import Form, Message, Texts
from tmgraft.formats.keyed.nodes import Node

UNIT = "stringUnit"


class Xcstrings(JsonFile):
    kind, title, suffixes = "xcstrings", "an Xcode string catalogue", (".xcstrings",)
    is_bilingual, holds_all_languages, universal_categories = True, True, ("zero",)

    def parse(self) -> Node:
        if self.source and self.source.text == self.text:
            return self.source.root
        root = super().parse()
        if not (strings := root.find("strings")) or strings.children is None:
            raise self.error(root.start, 'a string catalogue needs an object "strings"')
        return root

    @cached_property
    def _entries(self) -> dict[str, Node]:
        return self.root.members["strings"].members

    @cached_property
    def labels(self) -> dict[str, str]:
        """The catalogue's spelling of each language that it has."""
        found = (entry.members["localizations"] for entry in self._entries.values() if entry.find("localizations"))
        return {language_in(label) or label: label for label in {label for one in found for label in one.members}}

    @property
    def languages(self) -> list[str]:
        return sorted(code for code, label in self.labels.items() if label != self.source_label and language_in(label))

    @property
    def source_label(self) -> str:
        return self.root.text_at("sourceLanguage") or "en"

    @property
    def _label(self) -> str:
        return self.labels.get(self.language) or self.spelling(self.language)

    def read_messages(self) -> Iterator[Message]:
        return (one for key in self._entries if (one := self._message(key, self._label)))

    @cached_property
    def originals(self) -> Mapping[str, Message]:  # type: ignore[override]
        """A key is its own source text unless it has another. Xcode marks a key that the code has lost as stale."""
        if self.source and self.source.root is self.root:
            return self.source.originals
        found = {}
        for key, entry in self._entries.items():
            own = self._message(key, self.source_label)
            own = own if own and own.texts else Message(key, (), {(): key}, self.line_at(entry.start))
            is_refused = (flag := entry.find("shouldTranslate")) and flag.inner == "false"
            is_unused = entry.text_at("extractionState") == "stale" and own.texts == {(): key}
            is_set = entry.find("localizations", self.source_label, "stringSet")
            found[key] = own._replace(
                comment=entry.text_at("comment"), is_translatable=not (is_refused or is_unused or is_set)
            )
        return found

    def _message(self, key: str, label: str) -> Message | None:
        if not (node := self._entries[key].find("localizations", label)):
            return None
        leaves = dict(node.leaves())
        states = {path[:-2]: leaves.get((*path[:-1], "state")) for path in leaves if path[-2:] == (UNIT, "value")}
        texts = {form: leaves[*form, UNIT, "value"] for form in states}
        return Message(
            key,
            (),
            {form: text for form, text in texts.items() if text or states[form] == "translated"},
            self.line_at(node.start),
            frozenset(form[:-1] for form in texts if form[-2:-1] == ("plural",)),
            drafts=frozenset(form for form in texts if states[form] not in ("translated", None)),
        )

    def skeleton(self, language: str) -> str:
        return self.text

    def add_to_patch(self, patch: Patch, original: Message, texts: Texts, is_draft: bool) -> None:
        entry = ("strings", original.key, "localizations")
        for form, text in texts.items():
            set_at(patch, (*entry, self._label, *form, UNIT, "state"), "needs_review" if is_draft else "translated")
            set_at(patch, (*entry, self._label, *form, UNIT, "value"), text)
            for path, value in self._argument(entry, form):
                set_at(patch, (*entry, self._label, *path), value)

    def _argument(self, entry: Sequence[str], form: Form) -> Iterator[tuple[Form, Literal]]:
        """Yield what a new substitution must say about the argument that it counts."""
        place = form[: form.index("substitutions") + 2] if "substitutions" in form else ()
        model = self.root.find(*entry, self.source_label, *place)
        if place and model and not self.root.find(*entry, self._label, *place):
            yield from (((*place, name), Literal(one.inner)) for name, one in model.members.items() if not one.members)

    def order(self, container: Node, names: Sequence[str], model: Node | None) -> Sequence[str]:
        """Xcode sorts every object's keys."""
        return sorted({*container.members, *names})
