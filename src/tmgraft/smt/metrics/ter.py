"""Translation edit rate (Snover et al., 2006): word edits, where moving a block of words counts as one.

Each distinct word is written as one character, so that RapidFuzz does the edit distances. The limits and the order of
preference are Tercom's, and the tests hold the result to sacrebleu's.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance.Levenshtein import distance

from tmgraft.core.arrays import Array

LONGEST_BLOCK = 10
FARTHEST_MOVE = 50
MOST_MOVES_TRIED = 1000


class Move(NamedTuple):
    """The words from `start` go before the word that is now at `place`."""

    start: int
    length: int
    place: int

    def applied_to(self, text: str) -> str:
        stop = self.start + self.length
        rest = text[: self.start] + text[stop:]
        place = self.place - self.length if self.place > stop else self.place
        return rest[:place] + text[self.start : stop] + rest[place:]


def ter_edits(words: Sequence[str], reference: Sequence[str]) -> int:
    """Make the move that saves the most edits, for as long as one saves any."""
    letters: dict[str, str] = {}
    text, goal = ("".join([letters.setdefault(w, chr(len(letters))) for w in side]) for side in (words, reference))
    remaining, moved, tried = distance(text, goal), 0, 0
    while remaining > 1:
        moves = list(_useful_moves(text, goal))
        tried += len(moves)
        if not moves or tried >= MOST_MOVES_TRIED:
            break
        after, _, best = min((distance(move.applied_to(text), goal), -move.length, move) for move in moves)
        if after >= remaining:
            break
        text, remaining, moved = best.applied_to(text), after, moved + 1
    return moved + remaining


def segment_ter(words: Sequence[str], reference: Sequence[str]) -> float:
    """Edits for each word of the reference."""
    return ter_edits(words, reference) / len(reference) if reference else float(bool(words))


def ter(sums: Array) -> Array:
    """The percentage for (edits, reference words) along the last axis."""
    return 100 * sums[..., 0] / np.maximum(sums[..., 1], 1)


def _useful_moves(text: str, goal: str) -> Iterator[Move]:
    """Moves of a block with a wrong word to where the goal has that same block and is not yet met."""
    wrong, unmet, reached = _edit_path(text, goal)
    for start, letter in enumerate(text):
        twin = max(start - FARTHEST_MOVE, 0) - 1
        while (twin := goal.find(letter, twin + 1, start + FARTHEST_MOVE + 1)) >= 0:
            for length in range(1, min(LONGEST_BLOCK, len(text) - start) + 1):
                stop = start + length
                if not goal.startswith(text[start:stop], twin) or start < reached[twin + 1] <= stop:
                    break
                if any(wrong[start:stop]) and any(unmet[twin : twin + length]):
                    yield from (Move(start, length, place) for place in set(reached[twin : twin + length + 1]))


def _edit_path(text: str, goal: str) -> tuple[list[bool], list[bool], list[int]]:
    """The words of each side that a cheapest path edits, and how much of the text each prefix of the goal takes up."""
    wrong, unmet, reached = [True] * len(text), [True] * len(goal), [0] * (len(goal) + 1)
    here, there, cost = len(text), len(goal), distance(text, goal)
    while there:
        reached[there] = here
        if not here:
            break
        if text[here - 1] == goal[there - 1]:
            here, there = here - 1, there - 1
            wrong[here] = unmet[there] = False
            continue
        cost -= 1
        if distance(text[: here - 1], goal[: there - 1]) == cost:
            here, there = here - 1, there - 1
        elif distance(text[: here - 1], goal[:there]) == cost:
            here -= 1
        else:
            there -= 1
    return wrong, unmet, reached
