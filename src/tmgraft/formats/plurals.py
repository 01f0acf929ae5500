"""The forms of a plural message, named by the categories of the Unicode CLDR."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from tmgraft.core.languages import primary_language, subtags

CATEGORIES = ("zero", "one", "two", "few", "many", "other")
ONE, OTHER = "one", "other"
NUMBERS_TRIED = 200
# gettext, too, joins a context to what follows it with this character.
CONTEXT_END = "\x04"


class PluralForm(NamedTuple):
    """What an entry or a unit knows of the plural message that it is one form of.

    `numbers` are the small whole numbers that take this form, and `plural` is the source's text for several things.
    """

    category: str
    numbers: frozenset[int] = frozenset()
    plural: str = ""

    @property
    def may_omit_number(self) -> bool:
        """A form for a single number may spell it out. So may the French singular, which also serves 0."""
        return len(self.numbers) == 1 or self.numbers == {0, 1}


@cache
def categories_of(language: str, ordinal: bool = False) -> dict[str, frozenset[int]] | None:
    """Each category, in CLDR's order, with the small whole numbers that it takes. None if CLDR lacks the language."""
    from babel import Locale, localedata  # slow to import, and few jobs have plurals

    primary = primary_language(language)
    name = next(filter(localedata.exists, [f"{primary}_{subtags(language).region.upper()}", primary]), None)
    if not name or not primary:
        return None
    rule = Locale.parse(name).ordinal_form if ordinal else Locale.parse(name).plural_form
    names = (name for name in CATEGORIES if name in rule.tags or name == OTHER)
    return {name: frozenset(n for n in range(NUMBERS_TRIED) if rule(n) == name) for name in names}


def plural_form(category: str, language: str, plural: str = "") -> PluralForm:
    """Return the form of a category in a language. Where CLDR has no `zero`, frameworks use that name for 0."""
    numbers = (categories_of(language) or {}).get(category, frozenset([0] if category == "zero" else []))
    return PluralForm(category, numbers, plural)


def source_of(form: PluralForm, sources: Mapping[str, str]) -> str:
    """Return the text that a form translates. `sources` has the source's texts by category, and must have `other`.

    A singular that also serves 21, as in Russian, cannot do without the plural's placeholders.
    """
    plural = sources[OTHER]
    own = sources.get(form.category, plural)
    has_placeholders = all(own.count(sign) >= plural.count(sign) for sign in "%{$")
    return own if has_placeholders or form.may_omit_number else plural


def matching_context(context: str, form: PluralForm | None) -> str:
    """Return the context by which an entry is matched, which for a plural form includes its category."""
    return CONTEXT_END.join(filter(None, [context, form.category])) if form else context


def wider_contexts(context: str) -> list[str]:
    """Return a matching context, and then its category and its file's context alone. A pair is stored under each."""
    return [one for one in dict.fromkeys([context, *reversed(context.split(CONTEXT_END))]) if one]
