"""Tokenised parallel text and its links, as flat arrays that kernels can take."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np

from tmgraft.core.arrays import Array, offsets_of, take_rows


@dataclass(frozen=True)
class Sentences:
    """Sentence `n` is `words[offsets[n]:offsets[n + 1]]`: int32 indices into the sorted `vocabulary`."""

    vocabulary: list[str]
    words: Array
    offsets: Array

    @classmethod
    def from_words(cls, sentences: Iterable[Sequence[str]]) -> "Sentences":
        rows = list(sentences)
        vocabulary = sorted({word for row in rows for word in row})
        index = {word: number for number, word in enumerate(vocabulary)}
        words = np.array([index[word] for row in rows for word in row], np.int32)
        return cls(vocabulary, words, offsets_of([len(row) for row in rows]))

    @classmethod
    def joined(cls, parts: Sequence["Sentences"]) -> "Sentences":
        vocabulary = sorted({word for part in parts for word in part.vocabulary})
        index = {word: number for number, word in enumerate(vocabulary)}
        words = [np.array([index[word] for word in part.vocabulary], np.int32)[part.words] for part in parts]
        return cls(vocabulary, np.concatenate(words), _joined_offsets(part.offsets for part in parts))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, row: int) -> list[str]:
        return [self.vocabulary[word] for word in self.words[self.offsets[row] : self.offsets[row + 1]].tolist()]

    def __iter__(self) -> Iterator[list[str]]:
        words = [self.vocabulary[word] for word in self.words.tolist()]
        return (words[start:stop] for start, stop in pairwise(self.offsets.tolist()))

    def take(self, rows: Array) -> "Sentences":
        """The chosen rows, with only the words that they use left in the vocabulary."""
        words, offsets = take_rows(self.words, self.offsets, rows)
        used = np.bincount(words, minlength=len(self.vocabulary)) > 0
        numbers = np.cumsum(used, dtype=np.int32) - 1
        return Sentences(list(compress(self.vocabulary, used.tolist())), numbers[words], offsets)


@dataclass(frozen=True)
class Links:
    """Links within sentence pairs; those of pair `n` are the int32 rows `links[offsets[n]:offsets[n + 1]]`.

    A word link is (source position, target position). A tree link is (source start, source stop, target start,
    target stop), with the stops exclusive. Positions count from 0.
    """

    links: Array
    offsets: Array

    @classmethod
    def from_rows(cls, rows: Iterable[Sequence[Sequence[int]]], width: int = 2) -> "Links":
        listed = list(rows)
        links = np.array([link for row in listed for link in row], np.int32).reshape(-1, width)
        return cls(links, offsets_of([len(row) for row in listed]))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, row: int) -> Array:
        return self.links[self.offsets[row] : self.offsets[row + 1]]

    def __iter__(self) -> Iterator[Array]:
        return (self[row] for row in range(len(self)))

    def take(self, rows: Array) -> "Links":
        return Links(*take_rows(self.links, self.offsets, rows))


@dataclass(frozen=True)
class Corpus:
    """Sentence pairs in the order of their uint64 segment `ids`.

    `links` holds what the stage that made the corpus knows of each pair: the anchors between equal protected tokens
    after tokenising, the word alignment after aligning, and the tree links in a treebank.
    """

    ids: Array
    source: Sentences
    target: Sentences
    links: Links

    @classmethod
    def from_words(
        cls, source: Iterable[Sequence[str]], target: Iterable[Sequence[str]], links: Links | None = None
    ) -> "Corpus":
        """A corpus of plain sentence pairs, numbered from 0."""
        sources, targets = Sentences.from_words(source), Sentences.from_words(target)
        if links is None:
            links = Links.from_rows([[]] * len(sources))
        return cls(np.arange(len(sources), dtype=np.uint64), sources, targets, links)

    @classmethod
    def joined(cls, parts: Sequence["Corpus"]) -> "Corpus":
        """One after another, so that the ids are in order only if the parts' are."""
        links = np.concatenate([part.links.links for part in parts])
        return cls(
            np.concatenate([part.ids for part in parts]),
            Sentences.joined([part.source for part in parts]),
            Sentences.joined([part.target for part in parts]),
            Links(links, _joined_offsets(part.links.offsets for part in parts)),
        )

    def __len__(self) -> int:
        return len(self.ids)

    def take(self, rows: Array) -> "Corpus":
        return Corpus(self.ids[rows], self.source.take(rows), self.target.take(rows), self.links.take(rows))


def _joined_offsets(parts: Iterable[Array]) -> Array:
    return offsets_of(np.concatenate([np.diff(offsets) for offsets in parts]))
