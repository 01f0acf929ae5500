"""Numbers that one side has and the other lacks, however they are written."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from functools import cache

from tmgraft.checks.warnings import HINT, Finding
from tmgraft.core.languages import primary_language
from tmgraft.core.paths import resource
from tmgraft.formats.arrays import load_json

DIGITS = re.compile(r"\d+")
# With its separators of groups and decimals. A space is one only before a group of three.
NUMBER = re.compile(r"\d+(?:[.,'’]\d+|\s\d{3}(?!\d))*")
# Running text spells out the numbers up to this, in most languages.
SPELT_OUT = 12
HOURS = 12
# A unit of bytes or bits, as in MB, KiB, the French Go and the Russian МБ.
SIZE = re.compile(
    r"(?:(?<=[\d\ufffc])|(?<=[\d\ufffc]\s)|(?<=\())([kKMGTКкМГТ])(?:i?[Bo]|bps|bit|и?[Бб])(?![A-Za-zа-я])"
)
PREFIXES = dict(zip("кмгт", "kmgt", strict=True))
# The symbols that are the same in most languages, by what they measure.
UNITS = ("ms|s|min|h", "mm|cm|m|km", "mg|g|kg", "ml|l", "Hz|kHz|MHz|GHz", "px|pt|dp", "°C|°F")
MEASURES = [re.compile(rf"(?<!\d)(\d++)\s?({symbols})(?![\w'’])") for symbols in UNITS]
DIFFERS = "The source has {source}, and the translation {target}."


def check_numbers(source: str, target: str, language: str = "") -> Iterator[Finding]:
    """A small number that only the translation has may be a word in the source. `language` is the translation's."""
    if DIGITS.findall(source) == DIGITS.findall(target):
        return
    lost, new = _lacking(source, target), _lacking(target, source)
    for old, other in zip(lost, new, strict=False):
        if not (re.search(r"(?i)\b[ap]\.?m\b|\d[ap]m\b", source + " " + target) and _is_same_hour(old, other)):
            yield Finding("number", DIFFERS, [old], [other])
    for old in lost[len(new) :]:
        if old not in NUMBER.findall(target) and not _is_spelt(old, target, language):
            # An article can say 1. In a language whose number words we lack, any small number may be a word.
            may_be_word = old == "1" or (language and _is_small(old) and not _number_words(language))
            yield Finding("number", "The number {source} is missing.", [old], severity=HINT if may_be_word else "")
    for other in new[len(lost) :]:
        if not all(_is_small(part) or part in source for part in DIGITS.findall(other)):
            yield Finding("number", "The number {target} is not in the source.", target=[other])


def check_units(source: str, target: str) -> Iterator[Finding]:
    """Sizes must have the same prefixes, however a language spells them, and other measures the same symbols."""
    ours, theirs = (
        [(one[0], PREFIXES.get(one[1].lower(), one[1].lower())) for one in SIZE.finditer(text)]
        for text in (source, target)
    )
    if len(ours) == len(theirs) and sorted(one[1] for one in ours) != sorted(one[1] for one in theirs):
        old, other = next(pair for pair in zip(ours, theirs, strict=True) if pair[0][1] != pair[1][1])
        yield Finding("number", DIFFERS, [old[0]], [other[0]])
    for pattern in MEASURES:
        given, written = ({one[1]: one for one in pattern.finditer(text)} for text in (source, target))
        if not {one[2] for one in given.values()} & {one[2] for one in written.values()}:
            for old_one, new_one in ((given[number], written[number]) for number in given if number in written):
                yield Finding("number", DIFFERS, [old_one[0]], [new_one[0]])


def _is_spelt(number: str, text: str, language: str) -> bool:
    words = _number_words(language)
    return bool(words and _is_small(number) and re.search(rf"(?i)(?<![a-zà-я])(?:{words[int(number)]})", text))


@cache
def _number_words(language: str) -> list[str]:
    """Return a pattern for the start of each number's word, from 0 to 12."""
    return str(load_json(resource("number_words.json")).get(primary_language(language), "")).split()


def _lacking(text: str, other: str) -> list[str]:
    """A number is there if its digits are, with any separators; or if each of its parts is, as in a date or a list."""
    wholes, parts = set(map(_value, NUMBER.findall(other))), Counter(map(_value, DIGITS.findall(other)))
    lacking = []
    for number in NUMBER.findall(text):
        own = Counter(map(_value, DIGITS.findall(number)))
        if own <= parts:
            parts -= own
        elif _value(number) not in wholes or (
            own.total() == 1 and _value(number) in map(_value, DIGITS.findall(other))
        ):
            lacking.append(number)
    return lacking


def _value(number: str) -> str:
    """Groups of three digits are joined, and any other separator stays as a point."""
    groups = ["".join(str(unicodedata.decimal(sign)) for sign in group) for group in DIGITS.findall(number)]
    is_indian = len(groups) > 2 and len(groups[-1]) == 3 and all(len(group) == 2 for group in groups[1:-1])
    return "".join("." * bool(n and len(one) != 3 and not is_indian) + one for n, one in enumerate(groups)).lstrip("0")


def _is_small(number: str) -> bool:
    return len(number) <= 2 and number.isdecimal() and int(number) <= SPELT_OUT


def _is_same_hour(one: str, other: str) -> bool:
    return max(len(one), len(other)) <= 2 and (int(one) - int(other)) % HOURS == 0
