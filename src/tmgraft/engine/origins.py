"""Tell where the words of a text draft came from. It has no links, so they are found by comparing texts."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Literal

from rapidfuzz.distance import LCSseq

from tmgraft.text.prepare import token_bounds
from tmgraft.text.types import Prepared, Span, Term

# One word that a match has too is most likely chance, unless it is long.
SHORTEST_RUN_CHARACTERS = 5


def origin_spans(draft: Prepared, stored: Sequence[str], terms: Sequence[Term]) -> Iterator[Span]:
    """`stored` has the words of the best match's translation."""
    words, bounds = draft.words, token_bounds(draft)
    origins: list[Literal["tm", "smt", "glossary"]] = ["smt"] * len(words)
    for start, _, size in LCSseq.editops(words, stored).as_matching_blocks():
        if len("".join(words[start : start + size])) >= SHORTEST_RUN_CHARACTERS:
            origins[start : start + size] = ["tm"] * size
    for wanted in (term.target.words for term in terms):
        for start in (n for n in range(len(words)) if words[n : n + len(wanted)] == wanted):
            origins[start : start + len(wanted)] = ["glossary"] * len(wanted)
    for origin, run in groupby(range(len(words)), origins.__getitem__):
        positions = list(run)
        yield Span(bounds[2 * positions[0]], bounds[2 * positions[-1] + 1], origin)
