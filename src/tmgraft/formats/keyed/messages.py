"""A message of a locale file, and the forms that its translation needs."""

from collections.abc import Mapping
from typing import NamedTuple

from tmgraft.formats.hints import LengthLimit
from tmgraft.formats.plurals import CATEGORIES, PluralForm

# The place of one text in its message: () for the only one, ("few",) for a plural form, ("2",) for an array's item.
Form = tuple[str, ...]
Texts = Mapping[Form, str]
# The `plurals` of a message that is one plural and nothing else.
ONE_PLURAL = frozenset[Form]([()])


class Message(NamedTuple):
    """What a file holds under one key. `path` leads to it through the file's nodes.

    A form is a plural form if its last part is a CLDR category, and the rest of it is in `plurals`.
    The `kept` forms are copied into a translation as they are. `drafts` are those that the file marks for review.
    """

    key: str
    path: tuple[str, ...]
    texts: dict[Form, str]
    line: int
    plurals: frozenset[Form] = frozenset()
    comment: str = ""
    context: str = ""
    flags: tuple[str, ...] = ()
    limit: LengthLimit | None = None
    kept: frozenset[Form] = frozenset()
    drafts: frozenset[Form] = frozenset()
    is_translatable: bool = True

    def category(self, form: Form) -> str:
        """Return the CLDR category of a plural form, or an empty string for any other form."""
        return form[-1] if form and form[:-1] in self.plurals and form[-1] in CATEGORIES else ""

    def plural_texts(self, group: Form) -> dict[str, str]:
        return {form[-1]: text for form, text in self.texts.items() if self.category(form) and form[:-1] == group}


class Pair(NamedTuple):
    """One form of a translation with the source text that it translates. `target` is None if it is missing."""

    form: Form
    plural: PluralForm | None
    source: str
    target: str | None
