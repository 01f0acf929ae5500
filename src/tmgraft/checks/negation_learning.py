"""Learn which words negate, from a short list for either language, by where they occur in the memory."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from tmgraft.checks.negation import Negations
from tmgraft.core.languages import primary_language
from tmgraft.core.paths import resource
from tmgraft.formats.models.corpus import Corpus
from tmgraft.text.spacing import is_unspaced

# Of the sentences with a marker and no other, at least so many, and this share, have a negated counterpart.
WEAK_COUNT, WEAK_SHARE = 3, 0.4
SURE_COUNT, SURE_SHARE = 10, 0.85
MOST_MARKERS = 200


def listed_negations(language: str) -> Negations:
    listed = json.loads(resource("negations.json").read_bytes()).get(primary_language(language), {})
    return Negations(**{name: list(map(_marker, text.split())) for name, text in listed.items()})


def _marker(listed: str) -> str:
    return " ".join(listed) if is_unspaced(listed) else listed.replace("_", " ")


def learn_negations(corpus: Corpus, languages: tuple[str, str]) -> tuple[Negations, Negations]:
    """A language without a list gets its sure markers from the other. With no list for either, nothing is learned."""
    sides, found = (list(corpus.source), list(corpus.target)), list(map(listed_negations, languages))
    for side in sorted((0, 1), key=lambda side: bool(found[side].sure)):
        is_negated = [bool(found[1 - side].markers(words)[0]) for words in sides[1 - side]]
        found[side] = _extended(found[side], sides[side], is_negated, found[1 - side].sure)
    return found[0], found[1]


def _extended(
    known: Negations, sentences: Sequence[Sequence[str]], is_negated: Sequence[bool], foreign: Sequence[str]
) -> Negations:
    """Markers are taken greedily, so a word that merely goes with one, as "could" does with "not", is passed over."""
    unmarked = [
        (words, negated)
        for words, negated in zip(sentences, is_negated, strict=True)
        if known.markers(words) == ([], 0)
    ]
    wanting = [_candidates(words) for words, negated in unmarked if negated]
    hits = Counter(marker for markers in wanting for marker in markers)
    hopeful = {marker for marker, count in hits.items() if count >= WEAK_COUNT and marker not in known.by_first_word}
    hopeful -= set(foreign if known.sure else ())
    misses = Counter(marker for words, negated in unmarked if not negated for marker in _candidates(words) & hopeful)
    sure, weak = set(known.sure), set(known.weak)
    for _ in range(MOST_MARKERS):
        shares = {marker: hits[marker] / (hits[marker] + misses[marker] + 1) for marker in hopeful}
        hopeful = {marker for marker in hopeful if hits[marker] >= WEAK_COUNT and shares[marker] >= WEAK_SHARE}
        if not hopeful:
            break
        best = max(hopeful, key=lambda marker: (hits[marker] * shares[marker] ** 2, marker))
        is_sure = not known.sure and hits[best] >= SURE_COUNT and shares[best] >= SURE_SHARE
        (sure if is_sure else weak).add(best)
        hits.subtract(marker for markers in wanting if best in markers for marker in markers)
        wanting = [markers for markers in wanting if best not in markers]
    return replace(known, sure=sorted(sure), weak=sorted(weak))


def _candidates(words: Sequence[str]) -> set[str]:
    """Where the words are single characters, a marker may need two."""
    letters = {word for word in words if word[0].isalpha()}
    if not words or max(words).isascii():
        return letters
    return letters | {f"{one} {other}" for one, other in pairwise(words) if is_unspaced(one) and is_unspaced(other)}
