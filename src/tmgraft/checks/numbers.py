"""Numbers that one side has and the other lacks, however they are written."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator

from tmgraft.checks.warnings import Finding

DIGITS = re.compile(r"\d+")
# With its separators of groups and decimals. A space is one only before a group of three.
NUMBER = re.compile(r"\d+(?:[.,'’]\d+|\s\d{3}(?!\d))*")
# Running text spells out the numbers up to this, in most languages.
SPELT_OUT = 12
HOURS = 12


def check_numbers(source: str, target: str) -> Iterator[Finding]:
    """A small number that only the translation has may be a word in the source."""
    if DIGITS.findall(source) == DIGITS.findall(target):
        return
    lost, new = _lacking(source, target), _lacking(target, source)
    for old, other in zip(lost, new, strict=False):
        if not (re.search(r"(?i)\b[ap]\.?m\b|\d[ap]m\b", source + " " + target) and _is_same_hour(old, other)):
            yield Finding("number", "The source has {source}, and the translation {target}.", [old], [other])
    for old in lost[len(new) :]:
        if old not in NUMBER.findall(target):
            yield Finding("number", "The number {source} is missing.", [old])
    for other in new[len(lost) :]:
        if not all(_is_small(part) or part in source for part in DIGITS.findall(other)):
            yield Finding("number", "The number {target} is not in the source.", target=[other])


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
    return "".join(str(unicodedata.decimal(sign)) for sign in number if sign.isdecimal()).lstrip("0")


def _is_small(number: str) -> bool:
    return len(number) <= 2 and int(number) <= SPELT_OUT


def _is_same_hour(one: str, other: str) -> bool:
    return max(len(one), len(other)) <= 2 and (int(one) - int(other)) % HOURS == 0
