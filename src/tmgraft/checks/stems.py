"""Words as the checks see them: as the stems of their parts, so that inflections and compounds count as known."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import chain
from typing import NamedTuple
from zlib import crc32

import numpy as np

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.formats.models.corpus import Sentences
from tmgraft.text.compounds import CACHED_WORDS, CompoundSplitter

# A stem is so many letters of a word. Two words that share the first few are taken for copies or cognates.
STEM_LETTERS, COGNATE_LETTERS = 5, 4
MOST_STEMS = 4
UNSEEN = -1
ACCENTS = re.compile("[\u0300-\u036f]")
# `id` is in the vocabulary. The first `parts` of `stems` count. `spelling` is a hash of the first letters.
WORD = np.dtype(
    [
        ("id", np.int32),
        ("characters", np.int32),
        ("parts", np.int32),
        ("stems", np.int32, MOST_STEMS),
        ("spelling", np.int32),
    ]
)


class Words(NamedTuple):
    """Sentence `n` is the WORD records `rows[offsets[n]:offsets[n + 1]]`."""

    rows: Array
    offsets: Array


class Vocabulary:
    """One language's words with their frequencies, and its stems. Without `stems` they are those of these words."""

    def __init__(self, words: list[str], counts: Array, stems: list[str] | None = None, rows: Array | None = None):
        self.words, self.counts = words, counts
        self._splitter = CompoundSplitter(self.frequency)
        self._record = lru_cache(maxsize=CACHED_WORDS)(self._record_of)
        if stems is None or rows is None:
            named = list(map(self.stems_of, words))
            self.stems = sorted(set(chain.from_iterable(named)))
            self.rows = np.array(list(map(self._fields, words, named, strict=False)), WORD)
        else:
            self.stems, self.rows = stems, rows

    @cached_property
    def ids(self) -> dict[str, int]:
        return dict(zip(self.words, range(len(self.words)), strict=True))

    @cached_property
    def _frequencies(self) -> list[int]:
        return self.counts.tolist()

    @cached_property
    def _stem_ids(self) -> dict[str, int]:
        return dict(zip(self.stems, range(len(self.stems)), strict=True))

    def frequency(self, word: str) -> int:
        number = self.ids.get(word)
        return 0 if number is None else self._frequencies[number]

    def stems_of(self, word: str) -> list[str]:
        if not word[0].isalpha():
            return [word]
        folded = (ACCENTS.sub("", unicodedata.normalize("NFD", part)) for part in self._splitter.parts(word))
        return list(dict.fromkeys(part[:STEM_LETTERS] for part in folded))[:MOST_STEMS]

    def encode(self, sentences: Iterable[Sequence[str]]) -> Words:
        listed = list(sentences)
        records = bytearray().join(map(self._record, chain.from_iterable(listed)))
        return Words(np.frombuffer(records, WORD), offsets_of(list(map(len, listed))))

    def encode_ids(self, sentences: Sentences) -> Words:
        """For sentences that have this very vocabulary."""
        return Words(self.rows.take(sentences.words), sentences.offsets)

    def _record_of(self, word: str) -> bytes:
        if (number := self.ids.get(word)) is not None:
            return self.rows[number].tobytes()
        return np.array([self._fields(word, self.stems_of(word))], WORD).tobytes()

    def _fields(self, word: str, stems: list[str]) -> tuple[int, int, int, list[int], int]:
        padding = [UNSEEN] * (MOST_STEMS - len(stems))
        numbers = [self._stem_ids.get(stem, UNSEEN) for stem in stems]
        return self.ids.get(word, UNSEEN), len(word), len(stems), numbers + padding, spelling(stems[0])


def spelling(stem: str) -> int:
    return crc32((stem[:COGNATE_LETTERS] if stem[0].isalpha() else stem).encode(errors="replace")) >> 1
