"""Rules made from the Unicode CLDR data in Babel, for any two languages that it knows."""

import re
from collections.abc import Iterator, Mapping
from itertools import product
from typing import TYPE_CHECKING, Any

from tmgraft.core.languages import normalise_language, primary_language
from tmgraft.transducers.cascade.rule_text import RuleLine

if TYPE_CHECKING:
    from babel import Locale

PLACE = "locale data"
WORD_SCORE = -0.5
# Each field of a date earns this much, so that a whole date beats its parts translated one by one.
FIELD_SCORE = -2.0
OTHER_ORDER_COST = 1.0
# Regions whose order of day and month is also common in a language.
OTHER_REGIONS = {"en": ("en_US", "en_GB")}
# CLDR skeletons: a day and month, those with a year, and a month with a year.
SKELETONS = {"MMMMd": "DATE", "yMMMMd": "DATE", "yMMMM": "MONTH"}
FIELDS = {"d": "_DAY", "MMMM": "_MONTH", "LLLL": "_MONTH", "y": "_YEAR"}
JOINED_FIELD = re.compile(r"\S_[A-Z]|_[A-Z]++(?![.,]?(?: |$))")
DAYS = [*map(str, range(1, 32)), *(f"0{day}" for day in range(1, 10))]
YEARS = list(map(str, range(1900, 2100)))


def name_rules(source: str, target: str) -> Iterator[RuleLine]:
    """Countries and languages: those with a code of two letters."""
    for first, second in product(_locales(source)[:1], _locales(target)[:1]):
        for label, names in (("COUNTRY", "territories"), ("LANGUAGE", "languages")):
            by_code = {code: name for code, name in getattr(first, names).items() if len(code) == 2}
            yield from _word_rules(label, by_code, getattr(second, names))


def date_rules(source: str, target: str) -> Iterator[RuleLine]:
    """Months, weekdays, and each language's order of the fields in a date."""
    for label, numbers in (("_DAY", DAYS), ("_YEAR", YEARS)):
        yield from (RuleLine(PLACE, label, number, number, 0.0) for number in numbers)
    sources, targets = _locales(source), _locales(target)
    if not sources or not targets:
        return
    first, second = sources[0], targets[0]
    yield from _word_rules("WEEKDAY", first.days["format"]["wide"], second.days["format"]["wide"])
    yield from _word_rules("MONTH", first.months["stand-alone"]["wide"], second.months["stand-alone"]["wide"])
    for width in ("wide", "abbreviated"):
        cost = 0.0 if width == "wide" else OTHER_ORDER_COST
        yield from _word_rules("_MONTH", first.months["format"][width], second.months["format"][width], cost)
    yield from _word_rules("_MONTH", first.months["format"]["abbreviated"], second.months["format"]["wide"], 2.0)
    for skeleton, label in SKELETONS.items():
        for pattern, (rank, translation) in product(
            _formats(sources, skeleton), enumerate(_formats(targets, skeleton))
        ):
            yield RuleLine(
                PLACE, label, pattern, translation, FIELD_SCORE * pattern.count("_") + OTHER_ORDER_COST * rank
            )


def _word_rules(label: str, sources: Mapping[Any, str], targets: Mapping[Any, str], cost: float = 0) -> list[RuleLine]:
    pairs = [(sources[key], targets[key]) for key in sorted(sources.keys() & targets.keys())]
    return [RuleLine(PLACE, label, *pair, WORD_SCORE + cost) for pair in pairs if not re.search(r"\d", "".join(pair))]


def _formats(locales: list[Locale], skeleton: str) -> list[str]:
    """Date formats with labels for their fields. Left out are those with a numeric month or fields run together."""
    from babel.dates import tokenize_pattern, untokenize_pattern

    formats = []
    for locale in locales:
        pattern = locale.date_formats["long"] if skeleton == "yMMMMd" else locale.datetime_skeletons.get(skeleton)
        parts = [
            value if kind == "chars" else FIELDS.get(untokenize_pattern([(kind, value)]))
            for kind, value in tokenize_pattern(pattern.pattern if pattern else "")
        ]
        written = " ".join("".join(map(str, parts)).split())
        if "_MONTH" in parts and None not in parts and not JOINED_FIELD.search(written):
            formats.append(written)
    return list(dict.fromkeys(formats))


def _locales(language: str) -> list[Locale]:
    """The language's own locale first; none if Babel lacks it."""
    from babel import Locale, UnknownLocaleError

    primary = primary_language(language)
    for code in (normalise_language(language).replace("-", "_"), primary):
        try:
            return [Locale.parse(one) for one in (code, *OTHER_REGIONS.get(primary, ()))]
        except UnknownLocaleError, ValueError:
            continue
    return []
