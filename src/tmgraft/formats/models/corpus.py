"""Tokenised parallel text and its links, as flat arrays that kernels can take."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, compress, count, pairwise

import numpy as np

from tmgraft.core.arrays import Array, batches, offsets_of, slice_rows, take_rows

ROWS_AT_ONCE = 10_000


@dataclass(frozen=True)
class Sentences:
    """Sentence `n` is `words[offsets[n]:offsets[n + 1]]`: int32 indices into the sorted `vocabulary`."""

    vocabulary: list[str]
    words: Array
    offsets: Array

    @classmethod
    def from_words(cls, sentences: Iterable[Sequence[str]]) -> Sentences:
        builder = SentenceBuilder()
        for row in sentences:
            builder.add(row)
        return builder.sentences()

    @classmethod
    def joined(cls, parts: Sequence[Sentences]) -> Sentences:
        vocabulary = sorted({word for part in parts for word in part.vocabulary})
        index = {word: number for number, word in enumerate(vocabulary)}
        words = [np.array([index[word] for word in part.vocabulary], np.int32)[part.words] for part in parts]
        return cls(vocabulary, np.concatenate(words), _joined_offsets(part.offsets for part in parts))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, row: int) -> list[str]:
        return [self.vocabulary[word] for word in self.words[self.offsets[row] : self.offsets[row + 1]].tolist()]

    def __iter__(self) -> Iterator[list[str]]:
        for rows in batches(len(self), ROWS_AT_ONCE):
            part = self.sliced(rows)
            words = list(map(self.vocabulary.__getitem__, part.words.tolist()))
            yield from (words[start:stop] for start, stop in pairwise(part.offsets.tolist()))

    def sliced(self, rows: slice) -> Sentences:
        """A view of adjacent rows, with the whole vocabulary."""
        return Sentences(self.vocabulary, *slice_rows(self.words, self.offsets, rows))

    def sums(self, values: Array) -> Array:
        """For each sentence, the sum of the `values`, which has one for each position of the text."""
        return np.diff(np.append(0, values.cumsum())[self.offsets])

    def holding(self, test: Callable[[str], object]) -> Array:
        """The rows that have a word which passes the test."""
        return np.flatnonzero(self.sums(np.array([bool(test(word)) for word in self.vocabulary], np.bool_)[self.words]))

    def take(self, rows: Array) -> Sentences:
        """The chosen rows, with only the words that they use left in the vocabulary."""
        words, offsets = take_rows(self.words, self.offsets, rows)
        used = np.bincount(words, minlength=len(self.vocabulary)) > 0
        numbers = np.cumsum(used, dtype=np.int32) - 1
        return Sentences(list(compress(self.vocabulary, used.tolist())), numbers[words], offsets)


class SentenceBuilder:
    """Keeps each sentence as numbers from the moment that it is added."""

    def __init__(self) -> None:
        self._numbers: defaultdict[str, int] = defaultdict(count().__next__)
        self._words, self._lengths = array("i"), array("q")

    def add(self, words: Sequence[str]) -> None:
        self._words.extend(map(self._numbers.__getitem__, words))
        self._lengths.append(len(words))

    def sentences(self) -> Sentences:
        vocabulary = sorted(self._numbers)
        ranks = np.argsort(list(map(self._numbers.__getitem__, vocabulary))).astype(np.int32)
        return Sentences(vocabulary, ranks[np.array(self._words, np.int32)], offsets_of(self._lengths))


@dataclass(frozen=True)
class Links:
    """Links within sentence pairs; those of pair `n` are the int32 rows `links[offsets[n]:offsets[n + 1]]`.

    A word link is (source position, target position). A tree link is (source start, source stop, target start,
    target stop), with the stops exclusive. Positions count from 0.
    """

    links: Array
    offsets: Array

    @classmethod
    def from_rows(cls, rows: Iterable[Sequence[Sequence[int]]], width: int = 2) -> Links:
        positions, lengths = array("i"), []
        for row in rows:
            positions.extend(chain.from_iterable(row))
            lengths.append(len(row))
        return cls(np.array(positions, np.int32).reshape(-1, width), offsets_of(lengths))

    @classmethod
    def joined(cls, parts: Sequence[Links]) -> Links:
        return cls(np.concatenate([part.links for part in parts]), _joined_offsets(part.offsets for part in parts))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, row: int) -> Array:
        return self.links[self.offsets[row] : self.offsets[row + 1]]

    def __iter__(self) -> Iterator[Array]:
        return (self[row] for row in range(len(self)))

    def take(self, rows: Array) -> Links:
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
    ) -> Corpus:
        """A corpus of plain sentence pairs, numbered from 0."""
        sources, targets = Sentences.from_words(source), Sentences.from_words(target)
        if links is None:
            links = Links.from_rows([[]] * len(sources))
        return cls(np.arange(len(sources), dtype=np.uint64), sources, targets, links)

    @classmethod
    def joined(cls, parts: Sequence[Corpus]) -> Corpus:
        """One after another, so that the ids are in order only if the parts' are."""
        return cls(
            np.concatenate([part.ids for part in parts]),
            Sentences.joined([part.source for part in parts]),
            Sentences.joined([part.target for part in parts]),
            Links.joined([part.links for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.ids)

    def sliced(self, rows: slice) -> Corpus:
        """A view of adjacent rows, with the whole vocabularies."""
        links = Links(*slice_rows(self.links.links, self.links.offsets, rows))
        return Corpus(self.ids[rows], self.source.sliced(rows), self.target.sliced(rows), links)

    def take(self, rows: Array) -> Corpus:
        return Corpus(self.ids[rows], self.source.take(rows), self.target.take(rows), self.links.take(rows))


def _joined_offsets(parts: Iterable[Array]) -> Array:
    return offsets_of(np.concatenate([np.diff(offsets) for offsets in parts]))
