"""Text that was left in the source's language, or is in a third one."""

import math
from collections.abc import Collection, Sequence
from functools import cached_property

import numpy as np

from tmgraft.checks.model import CheckModel
from tmgraft.checks.stems import Vocabulary
from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import lean_kernel
from tmgraft.formats.models.corpus import Sentences

# A word that the memory lacks is kept about this often, and that counts as one sentence for any other word.
KEPT_PRIOR = 0.4
# What a translated word takes off the surprise of the copied ones round it.
TRANSLATED_WORD = -2.0
# A word is strange if the memory has it less often than this, and than this share of its words.
STRANGE_COUNT, STRANGE_SHARE = 2, 1e-5
# This share of a foreign text's words is strange. Long words, which are often strange anyway, are counted together.
FOREIGN_STRANGE, LONGEST_COUNTED = 0.8, 12


class Copying:
    """How surprising it is that a source word stands in the translation, by how often the memory keeps it."""

    def __init__(self, model: CheckModel) -> None:
        self._model = model

    def kept(self, word: str) -> int:
        number = self._model.source.ids.get(word)
        return 0 if number is None else int(self._model.copying[number])

    def is_usual(self, word: str) -> bool:
        """Whether the memory keeps a word more often than it translates it. One that it never translates is a name."""
        return not word.isalpha() or 2 * self.kept(word) >= self._model.source.frequency(word)

    def surprise(self, word: str, own: int = 0) -> float:
        """`own` is 1 if the pair in question was counted."""
        seen, kept = self._model.source.frequency(word) - own, self.kept(word) - own
        return -math.log((max(kept, 0) + KEPT_PRIOR) / (max(seen, 0) + 1)) if word.isalpha() else 0.0

    def worst_stretch(self, source: Collection[str], target: Sequence[str], own: int) -> tuple[float, range]:
        """The stretch of the translation whose copied words are the most surprising, and their surprise."""
        best, running, start = (0.0, range(0)), 0.0, 0
        for position, word in enumerate(target):
            if word in source:
                running, start = (0.0, position) if running <= 0 else (running, start)
                running += self.surprise(word, own)
                best = (running, range(start, position + 1)) if running > best[0] else best
            elif running > 0 and word[0].isalpha():
                running += TRANSLATED_WORD
        return best


class Strangeness:
    """Any language's short words are few and common, so strange short words betray another language."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._least = max(STRANGE_COUNT, STRANGE_SHARE * vocabulary.counts.sum())

    @cached_property
    def _strange_shares(self) -> list[float]:
        """By length, the share of the memory's own words that would be strange without their sentence."""
        counts, lengths = self._vocabulary.counts, np.minimum(self._vocabulary.rows["characters"], LONGEST_COUNTED)
        strange, total = (
            np.bincount(lengths, one, LONGEST_COUNTED + 1) for one in (counts * (counts - 1 < self._least), counts)
        )
        return list(np.minimum((strange + 1) / (total + 2), FOREIGN_STRANGE))

    def most(self, word: str) -> float:
        """The most that one word can add to `of`."""
        is_strange = word[0].isalpha() and self._vocabulary.frequency(word) - 1 < self._least
        return math.log(FOREIGN_STRANGE / self._strange_shares[min(len(word), LONGEST_COUNTED)]) if is_strange else 0.0

    def of(self, words: Sequence[str], own: int = 0) -> float:
        """The ln likelihood ratio of another language; 0 unless most words are strange."""
        letters = [word for word in dict.fromkeys(words) if word[0].isalpha()]
        is_strange = [self._vocabulary.frequency(word) - own < self._least for word in letters]
        if 2 * sum(is_strange) <= len(letters):
            return 0.0
        shares = (self._strange_shares[min(len(word), LONGEST_COUNTED)] for word in letters)
        return sum(
            math.log(FOREIGN_STRANGE / share if strange else (1 - FOREIGN_STRANGE) / (1 - share))
            for strange, share in zip(is_strange, shares, strict=True)
        )


def has_twin(side: Sentences, other: Sentences, twins: Array) -> Array:
    """For each word of a side, whether the other side of its pair has it too. `twins` has each word's id there."""
    found = np.zeros(len(side.words), np.bool_)
    _mark_twins(twins[side.words], side.offsets, other.words, other.offsets, found)
    return found


@lean_kernel
def _mark_twins(words: Array, offsets: Array, others: Array, other_offsets: Array, found: Array) -> None:
    for pair in range(len(offsets) - 1):
        for position in range(offsets[pair], offsets[pair + 1]):
            for other in range(other_offsets[pair], other_offsets[pair + 1]):
                found[position] |= words[position] == others[other]
