"""Turn documents and their translations into sentence pairs.

The first pass knows only the words that are spelt alike on both sides. Each further one adds a lexicon that is learned
from the pairs found so far.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import sparse

from tmgraft.core.arrays import Array
from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import read_lines
from tmgraft.core.files.sources import file_source
from tmgraft.formats.models.corpus import Sentences
from tmgraft.formats.segment import Segment, Unit
from tmgraft.text.prepare import Preparer
from tmgraft.text.sentences import abbreviations_of, sentences_of
from tmgraft.treebank.beads import Bead, Evidence, find_beads

PASSES = 3
# Two words enter the lexicon once they have shared so many pairs, with at least this Dice coefficient.
LEAST_PAIRS, LEAST_DICE = 3, 0.4
# How often a word of the lexicon has its translation in the paired sentence.
HIT_RATE = 0.7


class Side(NamedTuple):
    """One language's documents end to end. `words` has a row for each sentence, and a column for each word."""

    sentences: list[str]
    documents: list[slice]
    vocabulary: list[str]
    words: sparse.csr_array


def align_documents(
    pairs: Sequence[tuple[Path, Path]], source: str, target: str, counts: Counter[str], encoding: str | None = None
) -> Iterator[Unit]:
    first = _read_side([pair[0] for pair in pairs], source, encoding)
    second = _read_side([pair[1] for pair in pairs], target, encoding)
    alike = _spelt_alike(first, second)
    beads = _beads(first, second, alike)
    for _ in range(PASSES - 1):
        beads = _beads(first, second, alike + _learned(first, second, beads))
    for bead in beads:
        if bead.source and bead.target:
            counts["pairs aligned from documents"] += 1
            yield Unit(_joined(first, bead.source), _joined(second, bead.target))
        else:
            counts["sentences of documents left without a translation"] += 1


def _read_side(paths: list[Path], language: str, encoding: str | None) -> Side:
    documents = []
    for path in paths:
        lines = read_lines(file_source(path), encoding)
        documents.append([sentence for line in lines for sentence in sentences_of(line, abbreviations_of(language))])
        if not documents[-1]:
            raise InputError(f"{path} holds no text. Give plain text, with a line for each paragraph.")
    sentences, preparer = [sentence for document in documents for sentence in document], Preparer(language)
    tokens = Sentences.from_words({token.lower() for token in preparer.prepare(Segment(s)).tokens} for s in sentences)  # type: ignore[misc]
    words = sparse.csr_array((np.ones(len(tokens.words)), tokens.words, tokens.offsets))
    words.sort_indices()
    bounds = pairwise(accumulate(map(len, documents), initial=0))
    return Side(sentences, [slice(*bound) for bound in bounds], tokens.vocabulary, words)


def _spelt_alike(first: Side, second: Side) -> sparse.csr_array:
    columns = {word: column for column, word in enumerate(second.vocabulary)}
    cells = np.array([(row, columns[word]) for row, word in enumerate(first.vocabulary) if word in columns], np.int64)
    return _lexicon(first, second, *cells.reshape(-1, 2).T)


def _learned(first: Side, second: Side, beads: list[Bead]) -> sparse.csr_array:
    single = [bead for bead in beads if len(bead.source) == len(bead.target) == 1]
    sources, targets = (
        first.words[[bead.source[0] for bead in single]],
        second.words[[bead.target[0] for bead in single]],
    )
    shared = (sources.T @ targets).tocoo()
    dice = 2 * shared.data / (sources.sum(axis=0)[shared.row] + targets.sum(axis=0)[shared.col])
    kept = (shared.data >= LEAST_PAIRS) & (dice >= LEAST_DICE)
    return _lexicon(first, second, shared.row[kept], shared.col[kept])


def _lexicon(first: Side, second: Side, rows: Array, columns: Array) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(rows)), (rows, columns)), (len(first.vocabulary), len(second.vocabulary)))


def _beads(first: Side, second: Side, lexicon: sparse.csr_array) -> list[Bead]:
    offered, size = first.words @ lexicon, len(first.sentences)
    with_next = sparse.eye_array(size, format="csr") + sparse.eye_array(size, k=min(1, size - 1), format="csr")
    evidence, beads = [_evidence(offered.sign(), second), _evidence((with_next @ offered).sign(), second)], []
    for own, other in zip(first.documents, second.documents, strict=True):
        lengths = (np.array(list(map(len, side.sentences[part]))) for side, part in ((first, own), (second, other)))
        parts = [Evidence(one.offered[own], one.wanted[other], one.base[other]) for one in evidence]
        for bead in find_beads(next(lengths), next(lengths), parts):
            beads.append(Bead(_moved(bead.source, own.start), _moved(bead.target, other.start)))
    return beads


def _evidence(offered: sparse.csr_array, second: Side) -> Evidence:
    """A word counts for more the fewer sources offer it by chance."""
    chance = offered.sum(axis=0) / (offered.shape[0] + 1)
    tells = (chance > 0) & (chance < HIT_RATE)
    miss = np.where(tells, np.log((1 - HIT_RATE) / (1 - chance)), 0)
    hit = np.log(HIT_RATE / np.where(tells, chance, HIT_RATE))
    return Evidence(offered, sparse.csr_array(second.words * (hit - miss)), second.words @ miss)


def _moved(span: range, offset: int) -> range:
    return range(span.start + offset, span.stop + offset)


def _joined(side: Side, span: range) -> Segment:
    sentences = side.sentences[span.start : span.stop]
    return Segment("".join(text + ("" if text.endswith(tuple("。！？")) else " ") for text in sentences).rstrip(" "))
