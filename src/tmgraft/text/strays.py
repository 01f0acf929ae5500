"""Signs that a phrase pair brought along from its own sentence, and that make no sense at the edge of this one."""

from collections.abc import Sequence

from tmgraft.text.prepare import JOINERS
from tmgraft.text.types import is_class_word

NEVER_FIRST, NEVER_LAST = frozenset(",;:.-–、。"), frozenset(",;-–、")


def stray_signs(source: Sequence[str], words: Sequence[str]) -> set[int]:
    """The positions of joiners that join no two words, and of signs at an edge where the source has a word."""
    strays = {
        position
        for position, word in enumerate(words)
        if word in JOINERS.values()
        and not (0 < position < len(words) - 1 and _is_word(words[position - 1]) and _is_word(words[position + 1]))
    }
    for edge, signs, positions in ((0, NEVER_FIRST, range(len(words))), (-1, NEVER_LAST, range(len(words))[::-1])):
        for position in positions if _is_word(source[edge]) else ():
            if position not in strays and words[position] not in signs:
                break
            strays.add(position)
    return strays


def _is_word(word: str) -> bool:
    return word[0].isalnum() or is_class_word(word)
