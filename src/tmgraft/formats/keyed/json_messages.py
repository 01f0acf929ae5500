"""Nested or flat JSON, with the plurals of i18next: `key_one` in its format v4, and `key_plural` or `key_0` in v3."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from tmgraft.formats.keyed.json_syntax import JsonFile
from tmgraft.formats.keyed.language_paths import placings
from tmgraft.formats.keyed.messages import ONE_PLURAL, Form, Message
from tmgraft.formats.keyed.nested import language_root, nested_messages
from tmgraft.formats.keyed.nodes import Node
from tmgraft.formats.keyed.plural_forms import counting_categories
from tmgraft.formats.plurals import CATEGORIES

SUFFIX = re.compile(rf"(.+)_({'|'.join(CATEGORIES)}|plural|[0-5])", re.DOTALL)
# The key of a plural is its stem with this ending.
PLURAL = "_*"


class Json(JsonFile):
    kind, title, suffixes = "json", "JSON", (".json",)
    empty_is_missing, universal_categories = True, ("zero",)

    def parse(self) -> Node:
        """Some frameworks put all messages under the language that the file's path names, as Rails does."""
        return language_root(self, super().parse(), lambda key: any(key == one.spelling for one in placings(self.name)))

    def skeleton(self, language: str) -> str:
        label = self.spelling(language)
        return f'{{\n{self.root.indent}"{label}"{self.colon}{{}}\n}}\n' if self.root.name else "{}\n"

    def read_messages(self) -> Iterator[Message]:
        found = {one.key: one for one in nested_messages(self, self.root)}
        self._v3_stems = {key[:-7] for key in found if key.endswith("_plural") and key[:-7] in found}
        stems, plurals = self._stems(found), dict[str, Message]()
        for key, message in found.items():
            stem, category = self._split(key)
            if stem not in stems or () not in message.texts or not category:
                yield message
            elif stem in plurals:
                plurals[stem].texts[category,] = message.texts[()]
            else:
                name = message.path[-1][: len(message.path[-1]) - len(key) + len(stem)]
                path = *message.path[:-1], name
                texts: dict[Form, str] = {(category,): message.texts[()]}
                plurals[stem] = Message(stem + PLURAL, path, texts, message.line, ONE_PLURAL)
                yield plurals[stem]

    @property
    def _template(self) -> Json:
        return self.source if isinstance(self.source, Json) else self

    def _stems(self, found: dict[str, Message]) -> set[str]:
        """A lone `type_other` is no plural, unless it shows a count."""
        if self.source:
            return {key.removesuffix(PLURAL) for key in self.source.messages if key.endswith(PLURAL)}
        others = {key[:-6]: one.texts.get((), "") for key, one in found.items() if key.endswith("_other")}
        return self._v3_stems | {
            stem
            for stem, text in others.items()
            if "count" in text or any(f"{stem}_{name}" in found for name in CATEGORIES[:-1])
        }

    @cached_property
    def _v3_suffixes(self) -> dict[str, str]:
        names = counting_categories(self.language)
        return dict(zip(names, ["", "_plural"] if len(names) == 2 else [f"_{n}" for n in range(6)], strict=False))

    def _split(self, key: str) -> tuple[str, str]:
        """Return the stem and the category that a key would have as a plural form."""
        found = SUFFIX.fullmatch(key)
        stem = found[1] if found and key not in self._template._v3_stems else key
        if stem in self._template._v3_stems:
            return stem, next((name for name, end in self._v3_suffixes.items() if stem + end == key), "")
        return stem, found[2] if found and found[2] in CATEGORIES else ""

    def _is_v3(self, original: Message) -> bool:
        return original.key.removesuffix(PLURAL) in self._template._v3_stems

    def is_ordinal(self, original: Message) -> bool:
        return original.key.endswith("_ordinal" + PLURAL)

    def categories(self, original: Message, group: Form) -> Sequence[str]:
        return list(self._v3_suffixes) if self._is_v3(original) else super().categories(original, group)

    def path_of(self, original: Message, form: Form) -> Sequence[str]:
        if not original.key.endswith(PLURAL) or not original.plurals:
            return super().path_of(original, form)
        *path, stem = self.messages.get(original.key, original).path
        return *path, stem + (self._v3_suffixes[form[0]] if self._is_v3(original) else f"_{form[0]}")

    def order(self, container: Node, names: Sequence[str], model: Node | None) -> Sequence[str]:
        """The forms that the source lacks stand with those that it has."""
        order = list[str]()
        for name in super().order(container, names, model):
            found = SUFFIX.fullmatch(name)
            is_plural = found and model and (model.find(f"{found[1]}_other") or found[2] == "plural")
            order += (
                [f"{found[1]}_{end}" for end in (*CATEGORIES, "plural", *range(6))] if found and is_plural else [name]
            )
        return order
