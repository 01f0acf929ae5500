"""What the joint model is trained on: one example for each target word, and for the end of each sentence."""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.models.corpus import Corpus, Sentences
from tmgraft.smt.joint.model import EDGE, FIRST_WORD, HISTORY, REACH, UNKNOWN
from tmgraft.smt.lexicon import linked_positions

# A word's vector is the sum of one for itself, one for its first letters and one for its last. Rare forms thus learn
# from their kin. Whatever is seen only once shares the unknown word's.
STEM_LETTERS, ENDING_LETTERS = 5, 2


class Examples(NamedTuple):
    """Padded texts. Example `n` is the word `target[places[n]]`, whose own source word is `source[centres[n]]`."""

    source: Array
    target: Array
    places: Array
    centres: Array


def examples_of(aligned: Corpus) -> Examples:
    """A word's own source word is the middle one of its links; without any, that of the next word that has one."""
    (source, source_places), (target, target_places) = (
        _padded(aligned.source, REACH + 1),
        _padded(aligned.target, HISTORY),
    )
    ours, theirs = linked_positions(aligned)
    linked, firsts, counts = np.unique(np.sort(theirs), return_index=True, return_counts=True)
    centres = np.full(len(target), -1)
    centres[target_places[linked]] = source_places[ours[np.lexsort((ours, theirs))][firsts + counts // 2]]
    ends = target_places[aligned.target.offsets[1:] - 1] + 1
    centres[ends] = source_places[aligned.source.offsets[1:] - 1] + 1
    places = np.sort(np.concatenate([target_places, ends]))
    known = np.flatnonzero(centres >= 0)
    return Examples(source, target, places, centres[known[known.searchsorted(places)]])


def _padded(sentences: Sentences, padding: int) -> tuple[Array, Array]:
    """The text with edges round each sentence, and the place of each word in it."""
    numbers = np.repeat(np.arange(1, len(sentences) + 1), np.diff(sentences.offsets))
    places = np.arange(len(sentences.words)) + padding * numbers
    text = np.full(len(places) + padding * (len(sentences) + 1), EDGE, np.int32)
    text[places] = sentences.words + FIRST_WORD
    return text, places


def factors_of(sentences: Sentences) -> Array:
    """For each word of the network's vocabulary, the three vectors that make it up."""
    counts, words = np.bincount(sentences.words, minlength=len(sentences.vocabulary)), sentences.vocabulary
    columns, first = [], FIRST_WORD
    for keys in (words, [word[:STEM_LETTERS] for word in words], [word[-ENDING_LETTERS:] for word in words]):
        ids: dict[str, int] = {}
        numbers = np.array([ids.setdefault(key, len(ids)) for key in keys])
        own = np.where(np.bincount(numbers, counts)[numbers] > 1, numbers + first, UNKNOWN)
        columns.append(np.concatenate([np.arange(FIRST_WORD), own]))
        first += len(ids)
    return np.column_stack(columns).astype(np.int32)
