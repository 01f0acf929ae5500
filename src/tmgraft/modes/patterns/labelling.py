"""Bilingual labelling: replace what both sides of a pair label alike, and keep the words where they disagree."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.formats.arrays import load_json
from tmgraft.formats.models.corpus import Corpus, Links, Sentences
from tmgraft.smt.lexicon import linked_positions
from tmgraft.transducers.cascade.cascade import WORD_CLASSES, Cascade
from tmgraft.transducers.chart.graph import Constituent, Graph
from tmgraft.transducers.chart.rules import is_part
from tmgraft.transducers.chart.written import WrittenTransducer

Link = Sequence[int]


class Slot(NamedTuple):
    """Two spans that have the same label once the first `level` transducers are applied."""

    source_start: int
    source_stop: int
    target_start: int
    target_stop: int
    label: str
    level: int


def find_slots(aligned: Corpus, cascade: Cascade) -> list[list[Slot]]:
    """Each pair's slots, widest first. They may overlap."""
    cascade = _without_idle_classes(cascade)
    backward = cascade.reversed()
    return [
        _pair_slots(source, target, links.tolist(), cascade, backward)
        for source, target, links in zip(aligned.source, aligned.target, aligned.links, strict=True)
    ]


def _without_idle_classes(cascade: Cascade) -> Cascade:
    """A word class that no rule uses can be in no slot, and marking its words would only take time."""
    used = set().union(*(transducer.used_labels() for transducer in cascade.transducers))
    return Cascade(
        [
            WrittenTransducer(
                one.name, [rule for rule in one.written if one.name != WORD_CLASSES or rule.label in used]
            )
            for one in cascade.transducers
        ]
    )


def load_slots(path: Path) -> list[list[Slot]]:
    """Read the result of `find_slots` from JSON."""
    return [list(map(Slot._make, found)) for found in load_json(path)]


def _pair_slots(source: list[str], target: list[str], links: list[Link], forward: Cascade, back: Cascade) -> list[Slot]:
    sources = list(_labelled(forward, source))
    targets = list(_labelled(back, target)) if sources else []
    targets.sort(key=lambda found: found[1].stop - found[1].start)
    slots = []
    for level, edge in sources:
        linked = [position for origin, position in links if edge.start <= origin < edge.stop]
        low, high = min(linked, default=-1), max(linked, default=-1)
        for other_level, other in targets:
            if other.label == edge.label and other.start <= low and high < other.stop:
                if sum(other.start <= position < other.stop for _, position in links) == len(linked):
                    slots.append(
                        Slot(edge.start, edge.stop, other.start, other.stop, edge.label, max(level, other_level))
                    )
                break
    return sorted(slots, key=lambda slot: (slot.source_start - slot.source_stop, slot.level))


def _labelled(cascade: Cascade, words: list[str]) -> Iterator[tuple[int, Constituent]]:
    """The edges that may become slots, with their levels. Word classes serve only as the grammar's parts."""
    for level, edges in enumerate(cascade.apply(Graph.of_sentence(words)), start=1):
        if edges and cascade.transducers[level - 1].name != WORD_CLASSES:
            yield from ((level, edge) for edge in edges if not is_part(edge.label))


def label_corpus(aligned: Corpus, slots: Sequence[Sequence[Slot]], levels: Sequence[int]) -> Corpus:
    """Each pair once for every distinct form that it takes at the given levels. Level 0 is the original."""
    forms = [
        (row, chosen)
        for row, found in enumerate(slots)
        for chosen in (dict.fromkeys(_widest(found, level) for level in levels) if found else [()])
    ]
    pairs = aligned.take(np.array([row for row, _ in forms], np.int64))
    used = [(row, slot) for row, (_, chosen) in enumerate(forms) for slot in chosen]
    spans = np.array([(row, *slot[:4]) for row, slot in used], np.int64).reshape(-1, 5)
    labels = [slot.label for _, slot in used]
    source, source_moves = _replaced(pairs.source, spans[:, [0, 1, 2]], labels)
    target, target_moves = _replaced(pairs.target, spans[:, [0, 3, 4]], labels)

    rows = np.repeat(np.arange(len(pairs)), np.diff(pairs.links.offsets))
    sources, targets = map(np.take, (source_moves, target_moves), linked_positions(pairs), strict=True)
    kept = np.unique((sources << 32) | targets, return_index=True)[1]
    links = np.stack([sources - source.offsets[rows], targets - target.offsets[rows]], axis=1)[kept].astype(np.int32)
    return Corpus(pairs.ids, source, target, Links(links, offsets_of(np.bincount(rows[kept], minlength=len(pairs)))))


def _widest(slots: Sequence[Slot], level: int) -> tuple[Slot, ...]:
    chosen: list[Slot] = []
    for slot in slots:
        if slot.level <= level and not any(_overlap(slot, other) for other in chosen):
            chosen.append(slot)
    return tuple(chosen)


def _overlap(first: Slot, second: Slot) -> bool:
    return (first.source_start < second.source_stop and second.source_start < first.source_stop) or (
        first.target_start < second.target_stop and second.target_start < first.target_stop
    )


def _replaced(text: Sentences, spans: Array, labels: list[str]) -> tuple[Sentences, Array]:
    """The text with a label in place of each (row, start, stop), and where each of its running words has gone."""
    vocabulary = sorted({*text.vocabulary, *labels})
    ids = {word: number for number, word in enumerate(vocabulary)}
    words = np.array([ids[word] for word in text.vocabulary], np.int32)[text.words]
    kept = np.ones(len(words), bool)
    for (start, stop), label in zip((text.offsets[spans[:, :1]] + spans[:, 1:]).tolist(), labels, strict=True):
        words[start], kept[start + 1 : stop] = ids[label], False
    kept_before = offsets_of(kept)
    return Sentences(vocabulary, words[kept], kept_before[text.offsets]), kept_before[1:] - 1
