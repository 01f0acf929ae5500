"""Turn a recogniser's lattice into a graph of model words, and the chosen path back into a segment."""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate

from tmgraft.formats.models.plf import Lattice
from tmgraft.formats.segment import Segment
from tmgraft.text.prepare import Preparer
from tmgraft.text.types import Prepared
from tmgraft.transducers.chart.graph import SILENCE, Graph, Word

UNRECOGNISED = "<unk>"


def lattice_graph(lattice: Lattice, preparer: Preparer, acoustic_weight: float) -> Graph:
    """An arc that holds several tokens becomes a chain, whose inner nodes follow the arc's start node."""

    @cache
    def tokenised(text: str) -> list[tuple[str, str]]:
        prepared = preparer.prepare(Segment("" if text == UNRECOGNISED else text))
        return list(zip(prepared.words, prepared.tokens, strict=True)) or [(SILENCE, "")]

    widths = [1] * lattice.last
    for arc in lattice.arcs:
        widths[arc.start] += len(tokenised(arc.text)) - 1
    renumbered = list(accumulate(widths, initial=0))
    newest = renumbered.copy()
    words = []
    for arc in lattice.arcs:
        start, cost = renumbered[arc.start], -acoustic_weight * arc.score
        *inner, final = tokenised(arc.text)
        for word, token in inner:
            newest[arc.start] += 1
            words.append(Word(start, newest[arc.start], word, token))
            start = newest[arc.start]
        words.append(Word(start, renumbered[arc.stop], *final, cost))
    return Graph(renumbered[-1], words)


def path_segment(path: Sequence[Word]) -> Prepared:
    tokens = tuple(word.token for word in path)
    gaps = ("", *[" "] * (len(path) - 1), "") if path else ("",)
    return Prepared(Segment(" ".join(tokens)), tokens, gaps, tuple(word.word for word in path))
