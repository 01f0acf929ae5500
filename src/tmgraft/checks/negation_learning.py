"""Learn which words negate, from a short list for either language, by where they occur in the memory."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tmgraft.checks.negation import Negations
from tmgraft.core.arrays import Array, distinct
from tmgraft.core.languages import primary_language
from tmgraft.core.paths import resource
from tmgraft.formats.models.corpus import Corpus, Sentences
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
    sides, found = (corpus.source, corpus.target), list(map(listed_negations, languages))
    for side in sorted((0, 1), key=lambda side: bool(found[side].sure)):
        is_negated = _marker_counts(found[1 - side], sides[1 - side])[:, 0] > 0
        found[side] = _extended(found[side], sides[side], is_negated, found[1 - side].sure)
    return found[0], found[1]


def _marker_counts(known: Negations, sentences: Sentences) -> Array:
    """The sure and the weak markers of each sentence."""
    counts, rows = np.zeros((len(sentences), 2), np.int64), sentences.holding(known.by_first_word.__contains__)
    for row, words in zip(rows.tolist(), sentences.take(rows), strict=True):
        sure, weak = known.markers(words)
        counts[row] = len(sure), weak
    return counts


def _extended(known: Negations, sentences: Sentences, is_negated: Array, foreign: Sequence[str]) -> Negations:
    """Markers are taken greedily, so a word that merely goes with one, as "could" does with "not", is passed over."""
    is_unmarked = ~_marker_counts(known, sentences).any(axis=1)
    wanting = list(map(_candidates, sentences.take(np.flatnonzero(is_unmarked & is_negated))))
    hits = Counter(marker for markers in wanting for marker in markers)
    hopeful = {marker for marker, count in hits.items() if count >= WEAK_COUNT and marker not in known.by_first_word}
    hopeful -= set(foreign if known.sure else ())
    plain, misses = sentences.take(np.flatnonzero(is_unmarked & ~is_negated)), Counter[str]()
    # Most markers are single words, whose sentences can be counted without spelling them out.
    owners = np.arange(len(plain)).repeat(np.diff(plain.offsets))
    counts = np.bincount(distinct(owners << 32 | plain.words).astype(np.int32))
    misses.update(dict(zip(plain.vocabulary, counts.tolist(), strict=True)))
    if pairs := {marker for marker in hopeful if " " in marker}:
        misses.update(marker for words in plain for marker in _candidates(words) & pairs)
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
