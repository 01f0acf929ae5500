"""The text format of transducers: one `label # source # target # score` a line."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Set
from typing import NamedTuple

from tmgraft.core.errors import InputError
from tmgraft.formats.segment import Segment
from tmgraft.text.prepare import Preparer, token_bounds
from tmgraft.text.types import is_class_word
from tmgraft.transducers.chart.rules import label_symbol
from tmgraft.transducers.chart.written import Token, WrittenRule, WrittenTransducer, empty_cycle

SEPARATOR = re.compile(r"(?<!\\)#")
LABEL = re.compile(r"_?[A-Z][A-Z0-9_]*")
POSSIBLE_SLOT = re.compile(rf"((?<![\w\\]){LABEL.pattern}(?!\w)|⟦[a-z]+⟧)(:\d+)?", re.ASCII)
STAND_IN, LITERAL = "0", "="
ESCAPE = re.compile(r"\\([#A-Z])")


class RuleLine(NamedTuple):
    """The four fields of a rule, and the file and line that they came from."""

    place: str
    label: str
    source: str
    target: str
    score: float


def split_lines(name: str, lines: Iterable[str]) -> Iterator[RuleLine]:
    """The rules among a file's lines. Blank lines and those that start with # are passed over."""
    for number, line in enumerate(lines, start=1):
        if line.strip() and not line.lstrip().startswith("#"):
            yield _split_line(f"{name}, line {number}", line)


def _split_line(place: str, line: str) -> RuleLine:
    fields = [field.strip() for field in SEPARATOR.split(line)]
    if len(fields) != 4:
        raise InputError(
            f"{place}: {len(fields)} fields where there should be 4. "
            "Write `label # source # target # score`, and \\# for a # in a pattern."
        )
    label, source, target, written_score = fields
    if not LABEL.fullmatch(label):
        raise InputError(f"{place}: {label!r} is not a label. Use capital letters, digits and _, as in DATE_DAY.")
    try:
        score = float(written_score.replace("−", "-"))
    except ValueError:
        score = math.nan
    if not math.isfinite(score):
        raise InputError(f"{place}: the score {written_score!r} is not a number. Write it like -1.5.")
    return RuleLine(place, label, source, target, score)


def parse_transducer(
    name: str, lines: Iterable[RuleLine], labels: Set[str], source: Preparer, target: Preparer, spelled: bool = True
) -> WrittenTransducer:
    """`labels` are those of the whole cascade; any other word in capitals is just a word."""
    places = {_parse_rule(line, labels, source, target): line.place for line in lines}
    if cycle := empty_cycle(places):
        names = " -> ".join(symbol[1:-1] for symbol in [cycle[0].source[0].symbol, *(rule.label for rule in cycle)])
        raise InputError(
            f"{'; '.join(places[rule] for rule in cycle)}: the cycle {names} consumes nothing, so it would never end. "
            "Remove one of its rules, or add a word to its source pattern."
        )
    return WrittenTransducer(name, list(places), spelled)


def _parse_rule(line: RuleLine, labels: Set[str], source: Preparer, target: Preparer) -> WrittenRule:
    sides = _tokens(line.source, labels, source, line.place), _tokens(line.target, labels, target, line.place)
    if not sides[0]:
        raise InputError(f"{line.place}: the source pattern is empty, so the rule consumes nothing. Give it a word.")
    first, second = (Counter(slot for _, slot in side if slot) for side in sides)
    for slot in sorted((first - second) + (second - first)):
        if not slot.startswith(LITERAL):
            raise InputError(
                f"{line.place}: {slot} stands {first[slot]} time(s) in the source and {second[slot]} in the target. "
                "Give each label one partner on the other side, or write \\ before a word that is no label."
            )
    paired = {slot for slot in first if first[slot] == second[slot]}
    numbers: dict[tuple[str, int], int] = {}
    patterns = (tuple(_numbered(side, paired, numbers)) for side in sides)
    return WrittenRule(label_symbol(line.label), next(patterns), next(patterns), line.score)


def _numbered(side: list[tuple[Token, str]], paired: Set[str], numbers: dict[tuple[str, int], int]) -> Iterator[Token]:
    """Slots that are written alike are paired in order; `numbers` keeps the number of each pair."""
    seen: Counter[str] = Counter()
    for token, slot in side:
        seen[slot] += 1
        yield token._replace(slot=numbers.setdefault((slot, seen[slot]), len(numbers) + 1)) if slot in paired else token


def _tokens(pattern: str, labels: Set[str], preparer: Preparer, place: str) -> list[tuple[Token, str]]:
    """Each token, and its name if it may be a slot. The pattern is tokenised as input is, with a number for each slot.

    A number or other protected token that the rule spells out stands for itself, and not for its class.
    """
    text, position, slots = "", 0, {}
    for found in POSSIBLE_SLOT.finditer(pattern):
        if found[1] in labels or is_class_word(found[1]):
            text += ESCAPE.sub(r"\1", pattern[position : found.start()]) + STAND_IN
            slots[len(text) - len(STAND_IN), len(text)], position = found, found.end()
    prepared = preparer.prepare(Segment(text + ESCAPE.sub(r"\1", pattern[position:])))
    if prepared.segment.tags:
        raise InputError(f"{place}: the pattern holds a tag. Leave it out; tags are placed after translating.")
    bounds, tokens = token_bounds(prepared), []
    for index, (word, token, gap) in enumerate(zip(prepared.words, prepared.tokens, prepared.gaps, strict=False)):
        if slot := slots.pop((bounds[2 * index], bounds[2 * index + 1]), None):
            tokens.append((Token(label_symbol(slot[1]) if slot[1] in labels else slot[1], "", gap), slot[0]))
        elif is_class_word(word):
            tokens.append((Token(token.lower(), token, gap), LITERAL + token))
        else:
            tokens.append((Token(word, token, gap), ""))
    for slot in slots.values():
        raise InputError(f"{place}: {slot[0]} runs into the text beside it. Put a space between them.")
    return tokens
