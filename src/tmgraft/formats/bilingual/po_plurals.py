"""Which of a gettext entry's `msgstr[n]` serves which numbers, and which of CLDR's categories that is."""

import gettext
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from tmgraft.core.languages import gettext_locale, primary_language
from tmgraft.formats.plurals import CATEGORIES, NUMBERS_TRIED, ONE, OTHER, PluralForm, categories_of

PLURAL_FORMS = re.compile(r"nplurals\s*=\s*([1-9])\s*;\s*plural\s*=([^;]+)")
TWO_FORMS = "nplurals=2; plural=(n {});"
# The forms of a catalogue, in the order of its `msgstr`s.
PluralRule = Sequence[PluralForm]
ENGLISH_RULE = (PluralForm(ONE, frozenset([1])), PluralForm(OTHER, frozenset(range(NUMBERS_TRIED)) - {1}))


def parse_plural_forms(header_value: str, language: str = "") -> PluralRule | None:
    """None for a value that is absent, faulty, or still the template's."""
    if not (found := PLURAL_FORMS.search(header_value)):
        return None
    try:
        taken = list(map(gettext.c2py(found[2]), range(NUMBERS_TRIED)))
    except ValueError, ZeroDivisionError:
        return None
    numbers = [frozenset(n for n, form in enumerate(taken) if form == own) for own in range(int(found[1]))]
    if len(numbers) <= len(ENGLISH_RULE):
        names = [ONE if 1 in own and len(numbers) > 1 else OTHER for own in numbers]
    else:
        names = _categories(numbers, language)
    return tuple(map(PluralForm, names, numbers, strict=False))


def _categories(forms: Sequence[frozenset[int]], language: str) -> list[str]:
    """Name each form after the category that has most of its numbers. Any that is left gets a name that is free."""
    known = {ONE: frozenset([1]), "zero": frozenset([0]), "two": frozenset([2])} | (categories_of(language) or {})
    shares = sorted(
        (-len(numbers & own) / len(numbers | own), form, name)
        for form, numbers in enumerate(forms)
        for name, own in known.items()
        if numbers & own
    )
    names: dict[int, str] = {}
    for _, form, name in shares:
        if form not in names and name not in names.values():
            names[form] = name
    free = [name for name in CATEGORIES if name not in names.values()]
    for form in reversed(range(len(forms))):
        names[form] = names.get(form) or (free.pop() if free else f"form {form}")
    return [names[form] for form in range(len(forms))]


@cache
def usual_rule(language: str) -> PluralRule:
    return parse_plural_forms(usual_plural_forms(language), language) or ENGLISH_RULE


def usual_plural_forms(language: str) -> str:
    """Return the header value for a language, or English's if the language is unknown.

    CLDR gives the Romance languages a form for whole millions. gettext and its catalogues have none.
    """
    from babel import UnknownLocaleError
    from babel.messages.plurals import get_plural

    for code in (gettext_locale(language).partition("@")[0], primary_language(language)):
        with suppress(UnknownLocaleError, ValueError):
            rule = get_plural(code)
            form_of = gettext.c2py(rule.plural_expr)
            if rule.num_plurals == 3 and len(set(map(form_of, range(NUMBERS_TRIED)))) == 2:
                return TWO_FORMS.format("> 1" if form_of(0) == form_of(1) else "!= 1")
            return rule.plural_forms
    return TWO_FORMS.format("!= 1")
