"""Prepare a whole memory for training, and say which pairs are unfit."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tmgraft.formats.models.corpus import Corpus, Links, SentenceBuilder
from tmgraft.formats.segment import Unit
from tmgraft.text.prepare import Preparer
from tmgraft.text.protected import anchor_links


@dataclass(frozen=True)
class CleaningSettings:
    max_words: int = 80
    max_ratio: float = 9.0

    def fault(self, source_length: int, target_length: int) -> str | None:
        shorter, longer = sorted((source_length, target_length))
        if not shorter:
            return "empty"
        if longer > self.max_words:
            return "too long"
        return "extreme length ratio" if longer > self.max_ratio * shorter else None


def prepare_corpus(
    rows: Iterable[tuple[int, Unit]], preparers: Sequence[Preparer], cleaning: CleaningSettings, unfit: Counter[str]
) -> Corpus:
    """The pairs that are fit for training, linked at their equal protected tokens. `unfit` counts the rest."""
    source_preparer, target_preparer = preparers
    ids, sources, targets = [], SentenceBuilder(), SentenceBuilder()

    def anchors() -> Iterator[list[tuple[int, int]]]:
        for segment_id, unit in rows:
            first, second = source_preparer.prepare(unit.source), target_preparer.prepare(unit.target)
            if fault := cleaning.fault(len(first.words), len(second.words)):
                unfit[fault] += 1
                continue
            ids.append(segment_id)
            sources.add(first.words)
            targets.add(second.words)
            yield anchor_links(first, second)

    links = Links.from_rows(anchors())
    return Corpus(np.array(ids, np.uint64), sources.sentences(), targets.sentences(), links)
