"""Which of a gettext entry's `msgstr[n]` serves which numbers."""

import gettext
import re
from typing import NamedTuple

from tmgraft.core.languages import primary_language

PLURAL_FORMS = re.compile(r"nplurals\s*=\s*([1-9])\s*;\s*plural\s*=([^;]+)")
NUMBERS_TRIED = 200


class PluralRule(NamedTuple):
    """`numbers[n]` has the small numbers that take form `n`."""

    numbers: list[list[int]]

    def form_of(self, number: int) -> int:
        return next((form for form, numbers in enumerate(self.numbers) if number in numbers), 0)


ENGLISH_RULE = PluralRule([[1], [0, *range(2, NUMBERS_TRIED)]])


def parse_plural_forms(header_value: str) -> PluralRule | None:
    """None for a value that is absent, faulty, or still the template's."""
    if not (found := PLURAL_FORMS.search(header_value)):
        return None
    try:
        forms = list(map(gettext.c2py(found[2]), range(NUMBERS_TRIED)))
    except (ValueError, ZeroDivisionError):
        return None
    return PluralRule([[n for n, taken in enumerate(forms) if taken == form] for form in range(int(found[1]))])


def usual_plural_forms(language: str) -> str:
    """The header value for a language, or English's if the language is unknown."""
    from babel import UnknownLocaleError
    from babel.messages.plurals import get_plural

    try:
        return get_plural(primary_language(language)).plural_forms
    except (UnknownLocaleError, ValueError):
        return get_plural("en").plural_forms
