"""Bilingual labelling: replace what both sides of a pair label alike, and keep the words where they disagree."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tmgraft.formats.corpus import Corpus, Links
from tmgraft.patterns.cascade import WORD_CLASSES, Cascade
from tmgraft.patterns.graph import Constituent, Graph
from tmgraft.patterns.rules import is_part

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
    backward = cascade.reversed()
    return [
        _pair_slots(source, target, links.tolist(), cascade, backward)
        for source, target, links in zip(aligned.source, aligned.target, aligned.links, strict=True)
    ]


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
        if cascade.transducers[level - 1].name != WORD_CLASSES:
            yield from ((level, edge) for edge in edges if not is_part(edge.label))


def label_corpus(aligned: Corpus, slots: Sequence[Sequence[Slot]], levels: Sequence[int]) -> Corpus:
    """Each pair once for every distinct form that it takes at the given levels. Level 0 is the original."""
    sources, targets, rows = [], [], []
    for source, target, links, found in zip(aligned.source, aligned.target, aligned.links, slots, strict=True):
        for chosen in dict.fromkeys(_widest(found, level) for level in levels):
            source_words, source_moves = _replaced(source, [(*slot[:2], slot.label) for slot in chosen])
            target_words, target_moves = _replaced(target, [(*slot[2:4], slot.label) for slot in chosen])
            sources.append(source_words)
            targets.append(target_words)
            rows.append(sorted({(source_moves[first], target_moves[second]) for first, second in links.tolist()}))
    return Corpus.from_words(sources, targets, Links.from_rows(rows))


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


def _replaced(words: list[str], spans: list[tuple[int, int, str]]) -> tuple[list[str], list[int]]:
    """The words with a label in place of each span, and each old position's new one."""
    replaced: list[str] = []
    moves: list[int] = []
    for start, stop, label in sorted(spans):
        kept = words[len(moves) : start]
        moves += [*range(len(replaced), len(replaced) + len(kept)), *[len(replaced) + len(kept)] * (stop - start)]
        replaced += [*kept, label]
    kept = words[len(moves) :]
    return replaced + kept, [*moves, *range(len(replaced), len(replaced) + len(kept))]
