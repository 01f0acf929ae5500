"""Tell the line breaks that part two texts from those that only wrap a sentence, and join words that hints break."""

import re
from collections.abc import Iterator
from itertools import pairwise

import regex

from tmgraft.formats.segment import Segment
from tmgraft.text.prepare import UNSPACED
from tmgraft.text.segments import edited

LINE = re.compile(r"\S(?:[^\n]*\S)?")
ITEM = re.compile(r"[-*+•·–]\s|[0-9]{1,3}[.)]\s")
# A line that ends so goes on in the next. The words are English, since other languages are seldom wrapped by hand.
UNFINISHED = re.compile(
    r"(?:[,(]|\w-|\b(?:a|an|the|of|to|and|or|with|by|from|for|into|as|at|that|than|is|are|be|your|using|see))\Z"
)
PREPOSITION = re.compile(r"\b(?:in|on)\Z")
# A line of so many characters is probably broken for want of room.
FULL_LINE = 55
SENTENCE_END = tuple(".!?")
LETTER = rf"[\p{{L}}--[{UNSPACED}]]"
INVISIBLE_BREAK = regex.compile(
    rf"(?V1)(?<={LETTER})(?:[\xad\u200b\u2060\ufeff]|&shy;|&#173;|&#x[aA][dD];|<wbr ?/?>)++(?={LETTER})"
)


def standing_breaks(text: str, are_all: bool = False) -> Iterator[tuple[int, int]]:
    """The white space between each two lines of which the second starts anew. A blank line ends a sentence anyway."""
    lines = list(LINE.finditer(text)) if "\n" in text else []
    is_list = not any(one[0][0].isupper() or one[0].endswith(SENTENCE_END) or len(one[0]) >= FULL_LINE for one in lines)
    for first, second in pairwise(lines):
        is_blank = text.count("\n", first.end(), second.start()) > 1
        if are_all or (not is_blank and _starts_anew(first[0], second[0], is_list)):
            yield first.end(), second.start()


def _starts_anew(first: str, second: str, is_list: bool) -> bool:
    if ITEM.match(second) or first.endswith(":"):
        return True
    last = first[-FULL_LINE:]
    if UNFINISHED.search(last) or (PREPOSITION.search(last) and second.endswith(SENTENCE_END)):
        return False
    return len(first) < FULL_LINE and not first.endswith(SENTENCE_END) and (second[0].isupper() or is_list)


def without_invisible_breaks(segment: Segment) -> Segment:
    """Leave out the soft hyphens and zero-width spaces inside words. They say where the source's words may break."""
    if segment.text.isascii() and "&" not in segment.text and "<wbr" not in segment.text:
        return segment
    edits = [(found.start(), found.end(), "") for found in INVISIBLE_BREAK.finditer(segment.text)]
    return edited(segment, edits) if edits else segment
