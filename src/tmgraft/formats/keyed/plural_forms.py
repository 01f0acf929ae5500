"""The plural categories that a locale file needs, and the source text that each of them translates."""

import re
from collections.abc import Mapping

from tmgraft.formats.plurals import NUMBERS_TRIED, ONE, OTHER, PluralForm, categories_of, source_of

TWO_FORMS = {ONE: frozenset([1]), OTHER: frozenset(range(NUMBERS_TRIED)) - {1}}
PLACEHOLDER = re.compile(r"%?\{+[^{}]*\}+|[%$][\w$#@]+")
LITERAL_ONE = re.compile(r"(?<![\w%${.,])1(?![\w$}]|[.,]\d)")


def numbers_by_category(language: str, ordinal: bool = False) -> Mapping[str, frozenset[int]]:
    """A language that CLDR lacks is taken to have a singular and a plural."""
    return (language and categories_of(language, ordinal)) or TWO_FORMS


def counting_categories(language: str, ordinal: bool = False) -> list[str]:
    """Return the categories that small whole numbers take. The others serve only fractions or millions."""
    return [name for name, numbers in numbers_by_category(language, ordinal).items() if numbers]


def source_text(form: PluralForm, texts: Mapping[str, str]) -> str:
    """Where the singular also serves 21, "1 day" becomes "%d day", which is a better source than "%d days"."""
    chosen, own = source_of(form, {**texts, OTHER: form.plural}), texts.get(form.category, "")
    lacking = [one for one in PLACEHOLDER.findall(chosen) if one not in own]
    if len(lacking) == len(LITERAL_ONE.findall(own)) == 1:
        return LITERAL_ONE.sub(lambda _: lacking[0], own)
    return chosen
