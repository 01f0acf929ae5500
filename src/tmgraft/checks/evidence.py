"""How much the other side of a pair speaks for each stem: the ratio of two likelihoods, after IBM model 1.

A translation holds, for stem `s`, a stem `t` with P(t|s). An unrelated sentence holds `t` by chance. The evidence for
`s` is the sum of P(t|s) / P(t by chance) over the other side, so a common word says little and a rare one much.
"""

from typing import NamedTuple

import numpy as np

from tmgraft.checks.stems import MOST_STEMS, UNSEEN, Words
from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.core.kernels.hash_table import FREE, find, mix, new_table
from tmgraft.smt.phrases.table import MISSING, child

STEM = np.dtype(
    [
        ("share", np.float32),  # of all the stems in the memory's sentences
        ("total", np.float32),  # the sum of its links' weights
        ("unrendered", np.float32),  # how often a sound pair has none of its known translations
        ("is_content", np.bool_),
        ("is_required", np.bool_),  # translators hardly ever leave it out, or add it
        ("padding", np.int16),
    ]
)
# Two stems were linked in `linked` pairs of the `met` that have both. `is_sure` if that is no accident of alignment.
LINK = np.dtype([("linked", np.float32), ("met", np.float32), ("is_sure", np.bool_), ("padding", np.int8, 3)])
# The probability that a stem is rendered by one that is spelt like it, beyond what the links say.
COGNATE = 0.3
# A partner is far better than another if its link weighs this many times as much.
FAR_BETTER = 8.0
# One of a sentence's different stems, with what has been found for it.
DISTINCT = np.dtype([("stem", np.int64), ("spelling", np.int64), ("chance", np.float64)])


class StemLexicon(NamedTuple):
    """Source stem `s` has the sorted target stems `partners[first[s]:first[s + 1]]`, each with a LINK.

    `source` and `target` have a STEM for each stem, and a last one for all that are UNSEEN.
    """

    source: Array
    target: Array
    first: Array
    partners: Array
    links: Array


class Evidence(NamedTuple):
    """For each word and stem of one side: the likelihood ratio, and whether a sure translation is there."""

    ratios: Array
    is_rendered: Array


@lean_kernel
def link_weight(linked: float, met: float) -> float:
    """Links count as far as the two stems are linked whenever they meet, and a single one half."""
    return max(linked - 0.5, 0.0) * linked / max(met, 1.0)


@kernel
def weigh_evidence(lexicon: StemLexicon, source: Words, target: Words, is_counted: Array) -> tuple[Evidence, Evidence]:
    """A pair that `is_counted` in the lexicon is taken out of it, so that it cannot vouch for itself."""
    ours, theirs = _no_evidence(len(source.rows)), _no_evidence(len(target.rows))
    for pair in range(len(is_counted)):
        start, other_start = source.offsets[pair], target.offsets[pair]
        first, first_places = _distinct(source.rows[start : source.offsets[pair + 1]], lexicon.source)
        second, second_places = _distinct(target.rows[other_start : target.offsets[pair + 1]], lexicon.target)
        one, other = _no_evidence(len(first)), _no_evidence(len(second))
        _compare(lexicon, first, second, 1.0 * is_counted[pair], one, other)
        _spread(one, first_places, ours, start)
        _spread(other, second_places, theirs, other_start)
    return ours, theirs


@kernel
def count_meetings(lexicon: StemLexicon, source: Words, target: Words) -> tuple[Array, Array]:
    """Fill in each link's `met`. Gives the number of sentences that have each stem, on either side."""
    ours, theirs = np.zeros(len(lexicon.source)), np.zeros(len(lexicon.target))
    for pair in range(len(source.offsets) - 1):
        first, _ = _distinct(source.rows[source.offsets[pair] : source.offsets[pair + 1]], lexicon.source)
        second, _ = _distinct(target.rows[target.offsets[pair] : target.offsets[pair + 1]], lexicon.target)
        for j in range(len(second)):
            theirs[second[j].stem] += 1
        for i in range(len(first)):
            ours[first[i].stem] += 1
            for j in range(len(second)):
                entry = child(lexicon.partners, lexicon.first, first[i].stem, second[j].stem)
                if entry != MISSING:
                    lexicon.links[entry].met += 1
    return ours, theirs


@kernel
def count_clear_meetings(lexicon: StemLexicon, source: Words, target: Words) -> Array:
    """For each link, the meetings in which neither stem had a far better partner at hand."""
    clear = np.zeros(len(lexicon.links))
    for pair in range(len(source.offsets) - 1):
        first, _ = _distinct(source.rows[source.offsets[pair] : source.offsets[pair + 1]], lexicon.source)
        second, _ = _distinct(target.rows[target.offsets[pair] : target.offsets[pair + 1]], lexicon.target)
        entries, weights = np.empty((len(first), len(second)), np.int64), np.zeros((len(first), len(second)))
        ours, theirs = np.zeros(len(first)), np.zeros(len(second))
        for i in range(len(first)):
            for j in range(len(second)):
                entries[i, j] = child(lexicon.partners, lexicon.first, first[i].stem, second[j].stem)
                if entries[i, j] != MISSING:
                    link = lexicon.links[entries[i, j]]
                    weights[i, j] = link_weight(float(link.linked), float(link.met))
                    ours[i], theirs[j] = max(ours[i], weights[i, j]), max(theirs[j], weights[i, j])
        for i in range(len(first)):
            for j in range(len(second)):
                if weights[i, j] > 0 and FAR_BETTER * weights[i, j] >= max(ours[i], theirs[j]):
                    clear[entries[i, j]] += 1
    return clear


@kernel
def _no_evidence(size: int) -> Evidence:
    return Evidence(np.zeros((size, MOST_STEMS), np.float32), np.zeros((size, MOST_STEMS), np.bool_))


@kernel
def _distinct(words: Array, stems: Array) -> tuple[Array, Array]:
    """A sentence's different stems, and the place among them of each stem of each word."""
    total = int64(0)
    for position in range(len(words)):
        total += words[position].parts
    found, table, count = np.empty(total, DISTINCT), new_table(total), 0
    places = np.full((len(words), MOST_STEMS), UNSEEN, np.int32)
    for position in range(len(words)):
        word = words[position]
        for part in range(word.parts):
            key = mix(mix(int64(0), int64(word.stems[part])), int64(word.spelling))
            entry = table[find(table, key)]
            if entry.value == FREE:
                entry.key, entry.value = key, count
                found[count].stem, found[count].spelling = word.stems[part], word.spelling
                count += 1
            places[position, part] = entry.value
    for place in range(count):
        found[place].chance = 1 - (1 - min(stems[found[place].stem].share, 0.5)) ** count
    return found[:count], places


@lean_kernel
def _compare(lexicon: StemLexicon, first: Array, second: Array, own: float, ours: Evidence, theirs: Evidence) -> None:
    for i in range(len(first)):
        for j in range(len(second)):
            one, other = first[i], second[j]
            is_sure = one.spelling == other.spelling
            forward = backward = COGNATE * is_sure
            entry = MISSING if one.stem == UNSEEN else child(lexicon.partners, lexicon.first, one.stem, other.stem)
            if entry != MISSING:
                link = lexicon.links[entry]
                weight, is_sure = link_weight(link.linked - own, link.met - own), is_sure or link.is_sure
                forward += weight / max(lexicon.source[one.stem].total - own, weight, 1e-9)
                backward += weight / max(lexicon.target[other.stem].total - own, weight, 1e-9)
            ours.ratios[i, 0] += forward / other.chance
            theirs.ratios[j, 0] += backward / one.chance
            ours.is_rendered[i, 0] |= is_sure
            theirs.is_rendered[j, 0] |= is_sure


@lean_kernel
def _spread(distinct: Evidence, places: Array, side: Evidence, start: int) -> None:
    for position in range(len(places)):
        for part in range(MOST_STEMS):
            if places[position, part] != UNSEEN:
                side.ratios[start + position, part] = distinct.ratios[places[position, part], 0]
                side.is_rendered[start + position, part] = distinct.is_rendered[places[position, part], 0]
