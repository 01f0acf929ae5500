"""METEOR as Banerjee and Lavie (2005) define it, with the exact and stem stages only: there is no synonym stage."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
import Stemmer as snowball
from babel import Locale

from tmgraft.core.arrays import Array
from tmgraft.core.languages import primary_language

RECALL_WEIGHT = 9
LARGEST_PENALTY, PENALTY_POWER = 0.5, 3

Stemmer = Callable[[str], str]


@cache
def stemmer_for(language: str) -> Stemmer | None:
    """The language's Snowball stemmer, if it has one."""
    name = Locale("en").languages.get(primary_language(language), "").lower().partition(" ")[0]
    return cache(snowball.Stemmer(name).stemWord) if name in snowball.algorithms() else None


def meteor_statistics(words: Sequence[str], reference: Sequence[str], stem: Stemmer | None) -> list[int]:
    """Matched words, the two lengths, and the number of runs that the matches form."""
    partners: dict[int, int] = {}
    _match(dict(enumerate(words)), dict(enumerate(reference)), partners)
    if stem and len(partners) < min(len(words), len(reference)):
        taken = set(partners.values())
        stems = {position: stem(word) for position, word in enumerate(words) if position not in partners}
        _match(stems, {place: stem(word) for place, word in enumerate(reference) if place not in taken}, partners)
    runs = sum(partners.get(position - 1) != place - 1 for position, place in partners.items())
    return [len(partners), len(words), len(reference), runs]


def meteor(sums: Array) -> Array:
    matched, length, reference_length, runs = np.moveaxis(sums, -1, 0)
    mean = (1 + RECALL_WEIGHT) * matched / np.maximum(length + RECALL_WEIGHT * reference_length, 1)
    return 100 * mean * (1 - LARGEST_PENALTY * (runs / np.maximum(matched, 1)) ** PENALTY_POWER)


def _match(words: dict[int, str], reference: dict[int, str], partners: dict[int, int]) -> None:
    """Pair as many equal words as can be. Those in the longest common run go first, then the nearest."""
    places: dict[str, list[int]] = {}
    for place, word in reference.items():
        places.setdefault(word, []).append(place)
    pairs = [(position, place) for position, word in words.items() for place in places.get(word, ())]
    run: dict[tuple[int, int], int] = {}
    for position, place in pairs:
        run[position, place] = run.get((position - 1, place - 1), 0) + 1
    for position, place in reversed(pairs):
        run[position, place] = run.get((position + 1, place + 1), run[position, place])
    taken = set()
    for position, place in sorted(pairs, key=lambda pair: (-run[pair], abs(pair[0] - pair[1]))):
        if position not in partners and place not in taken:
            partners[position] = place
            taken.add(place)
