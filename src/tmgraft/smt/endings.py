"""Endings that may be swapped without changing what a word means, as its translations show."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from itertools import combinations

import numpy as np
from rapidfuzz.distance import Prefix

from tmgraft.smt.lexicon import Lexicon

SHORTEST_STEM, USUAL_ENDING, LONGEST_ENDING = 3, 3, 5
# Two translations are forms of one word if they share so many first letters.
SHARED_LETTERS = 4
# A swap must keep the translation in so many pairs of words, and in this share of those that show it.
FEWEST_PAIRS, LOWEST_SHARE = 3, 0.3
# A stem with more endings than this is a prefix, such as "con".
MOST_ENDINGS = 25

# The file of the engine's part `word_forms`.
SWAPS_FILE = "word_forms.json"
# For each ending, the others that may stand for it, and how surely.
Swaps = dict[str, dict[str, float]]


def are_forms(word: str, other: str) -> bool:
    """By their spelling alone: whether two words differ only in their last few letters."""
    shared = Prefix.similarity(word, other)
    return word == other or shared >= max(SHORTEST_STEM, max(len(word), len(other)) - USUAL_ENDING)


def learn_swaps(lexicon: Lexicon) -> Swaps:
    translations = _best_translations(lexicon)
    by_stem: dict[str, list[str]] = {}
    for word in translations:
        for stem, ending in _cuts(word):
            by_stem.setdefault(stem, []).append(ending)
    seen, kept = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    for stem, endings in by_stem.items():
        for one, other in combinations(sorted(endings), 2) if len(endings) <= MOST_ENDINGS else ():
            if one[:1] != other[:1] or len(stem) > SHORTEST_STEM + 1:
                seen[one, other] += 1
                kept[one, other] += translations[stem + one] == translations[stem + other]
    swaps: Swaps = {}
    for (one, other), count in sorted(kept.items()):
        if count >= FEWEST_PAIRS and (share := round(count / (seen[one, other] + 1), 3)) >= LOWEST_SHARE:
            swaps.setdefault(one, {})[other] = swaps.setdefault(other, {})[one] = share
    return swaps


def known_forms(word: str, swaps: Mapping[str, Mapping[str, float]], frequency: Callable[[str], int]) -> list[str]:
    """The known words that differ from this one by a swap, the surest and commonest first."""
    scores: dict[str, float] = {}
    for stem, ending in _cuts(word):
        for other, share in swaps.get(ending, {}).items():
            if count := frequency(stem + other):
                scores[stem + other] = max(scores.get(stem + other, 0.0), share * len(stem) ** 2 * np.log(2 + count))
    return sorted(scores, key=lambda form: (-scores[form], form))


def _cuts(word: str) -> Iterator[tuple[str, str]]:
    for cut in range(max(len(word) - LONGEST_ENDING, SHORTEST_STEM), len(word) + 1):
        yield word[:cut], word[cut:]


def _best_translations(lexicon: Lexicon) -> dict[str, str]:
    """The first letters of each word's likeliest translation. A word that is only copied is left out."""
    arrays, found = lexicon.arrays, {}
    strengths = arrays.forward * np.sqrt(arrays.backward) * (arrays.targets != arrays.nulls[1])
    for number, word in enumerate(lexicon.source_vocabulary):
        own = slice(arrays.first[number], arrays.first[number + 1])
        if word.isalpha() and strengths[own].any():
            translation = lexicon.target_vocabulary[arrays.targets[own][strengths[own].argmax()]]
            if translation != word:
                found[word] = translation[:SHARED_LETTERS]
    return found
