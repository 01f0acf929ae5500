"""Word lattices in Moses's Python Lattice Format: a line is a tuple of nodes, and a node a tuple of its arcs."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import read_lines
from tmgraft.core.files.sources import Source

EPSILON = "*EPS*"
# Recognisers round ln 1 to a tiny positive number at times.
ROUNDING = 1e-3
LOWEST_PROBABILITY = 1e-40

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
OPEN, CLOSE = re.compile(r"\s*\(\s*"), re.compile(r"\)\s*,?\s*")
ARC = re.compile(
    rf"""\(\s*('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")\s*,((?:\s*{NUMBER}\s*,)+)\s*(\d{{1,9}})\s*,?\s*\)\s*,?\s*"""
)


class Arc(NamedTuple):
    """A word between two nodes. `score` is a natural logarithm, and `text` is empty where nothing was said."""

    start: int
    stop: int
    text: str
    score: float


class Lattice(NamedTuple):
    """Arcs in the order of their start nodes. At least one path leads from node 0 to node `last`."""

    last: int
    arcs: tuple[Arc, ...]


def read_lattices(source: Source, encoding: str | None = None) -> list[Lattice]:
    """One lattice for each line; an empty line is an empty lattice. An arc's several scores are multiplied.

    Scores are logarithms, unless all in the file lie between 0 and 1, as the probabilities in Moses's manual do.
    """
    places, parsed = [], []
    for number, line in enumerate(read_lines(source, encoding), start=1):
        places.append(f"{source.name}, line {number}")
        parsed.append(_nodes(line, places[-1]))
    scores = [score for nodes in parsed for node in nodes for _, several, _ in node for score in several]
    are_probabilities = min(scores, default=0) >= 0 and ROUNDING < max(scores, default=0) <= 1
    return [_lattice(nodes, are_probabilities, place) for nodes, place in zip(parsed, places, strict=True)]


WrittenArc = tuple[str, list[float], int]


def _nodes(line: str, place: str) -> list[list[WrittenArc]]:
    def after(pattern: re.Pattern[str], position: int, expected: str) -> int:
        if found := pattern.match(line, position):
            return found.end()
        raise InputError(
            f"{place}, column {position + 1}: expected {expected}. A lattice reads ((('word', -0.5, 1),),)."
        )

    if not line.strip():
        return []
    nodes: list[list[WrittenArc]] = []
    position = after(OPEN, 0, "(")
    while opened := OPEN.match(line, position):
        nodes.append([])
        position = opened.end()
        while arc := ARC.match(line, position):
            text = re.sub(r"\\(.)", r"\1", arc[1][1:-1])
            nodes[-1].append((text, [float(score) for score in arc[2].split(",")[:-1]], int(arc[3])))
            position = arc.end()
        position = after(CLOSE, position, "an arc or )")
    after(re.compile(r"\Z"), after(CLOSE, position, "a node or )"), "the end of the line")
    return nodes


def _lattice(nodes: list[list[WrittenArc]], are_probabilities: bool, place: str) -> Lattice:
    arcs = tuple(_arcs(nodes, are_probabilities, place))
    reached = {0}
    for arc in arcs:
        if arc.start in reached:
            reached.add(arc.stop)
    if len(nodes) not in reached:
        raise InputError(f"{place}: no path goes on from node {max(reached) + 1} to the end. Give that node an arc.")
    return Lattice(len(nodes), arcs)


def _arcs(nodes: list[list[WrittenArc]], are_probabilities: bool, place: str) -> Iterator[Arc]:
    for start, node in enumerate(nodes):
        for text, scores, distance in node:
            if not 0 < distance <= len(nodes) - start:
                raise InputError(
                    f"{place}: the arc {text!r} of node {start + 1} has the distance {distance}. "
                    f"Give it one from 1 to {len(nodes) - start}, so that it ends inside the lattice."
                )
            score = sum(math.log(max(one, LOWEST_PROBABILITY)) if are_probabilities else one for one in scores)
            if not math.isfinite(score):
                raise InputError(f"{place}: the score of {text!r} at node {start + 1} is too large. Correct it.")
            yield Arc(start, start + distance, "" if text == EPSILON else text, score)
