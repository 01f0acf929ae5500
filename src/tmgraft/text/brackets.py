"""Whether the brackets and quotation marks among some model words come in pairs."""

from collections.abc import Sequence

PAIRS = ("﹙﹚", "⁅⁆", "«»", "{}", "「」", "（）")
# Languages pair these in different ways, so only their number can be checked.
QUOTES = ("＂", "“", "”", "„")
SIGNS = frozenset("".join(PAIRS + QUOTES))


def is_balanced(words: Sequence[str]) -> bool:
    if SIGNS.isdisjoint(words):
        return True
    in_pairs = all(words.count(opening) == words.count(closing) for opening, closing in map(tuple, PAIRS))
    return in_pairs and sum(map(words.count, QUOTES)) % 2 == 0
