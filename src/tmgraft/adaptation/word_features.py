"""What phrase extraction needs to know of each word of a new pair."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from xxhash import xxh32_intdigest

from tmgraft.adaptation.aligning import content_words, word_probabilities
from tmgraft.checks.model import CheckModel
from tmgraft.core.arrays import Array
from tmgraft.memory.stored import Stored
from tmgraft.text.types import is_class_word

# A phrase pair's two sides must have the same sum of marks. `lexical` is the word's ln factor in its lexical weight.
WORD_FEATURES = np.dtype(
    [("mark", np.int64), ("lexical", np.float32), ("is_content", np.bool_), ("padding", np.int8, 3)]
)
# The probability of a word that has no link.
UNLINKED = 0.03


class PairFeatures(NamedTuple):
    """A WORD_FEATURES for each word, and the links, sorted by target and then source position."""

    source: Array
    target: Array
    links: Array


def features_of(model: CheckModel, stored: Stored) -> PairFeatures:
    """The new pair's own links count once more, on top of the lexicon's."""
    words, vocabularies = (stored.source.words, stored.target.words), (model.source, model.target)
    links = np.array(sorted(stored.links, key=lambda link: link[::-1]), np.int16).reshape(-1, 2)
    sides, features = model.encode([words]), []
    for side, matrix in enumerate(reversed(word_probabilities(model, *words))):
        stems, rows, size = model.lexicon[side], sides[side].rows, len(words[side])
        given = np.array(list(map(vocabularies[1 - side].frequency, words[1 - side])))[links[:, 1 - side]]
        probabilities = (given * matrix[links[:, 0], links[:, 1]] + 1) / (given + 1)
        counts, own = np.bincount(links[:, side], minlength=size), np.zeros(size, WORD_FEATURES)
        means = np.bincount(links[:, side], probabilities, size) / np.maximum(counts, 1)
        own["lexical"], own["is_content"] = np.log(np.where(counts, means, UNLINKED)), content_words(stems, rows)
        is_lost = own["is_content"] & (counts == 0) & (stems["is_required"][rows["stems"][:, 0]] | (rows["id"] < 0))
        own["mark"] = _marks(words[side], is_lost.tolist(), side)
        features.append(own)
    return PairFeatures(features[0], features[1], links)


def _marks(words: Sequence[str], is_lost: Sequence[bool], side: int) -> list[int]:
    """A class word must be on both sides of a phrase pair, and a telling word without a link may be in none."""
    return [
        xxh32_intdigest(word.encode()) if is_class_word(word) else lost * (1 if side else -1)
        for word, lost in zip(words, is_lost, strict=True)
    ]
