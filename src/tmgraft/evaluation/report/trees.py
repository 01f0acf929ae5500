"""Draw a pair of linked trees as SVG: the source's above its words, and the target's upside down below its own."""

import unicodedata
from collections.abc import Iterator, Sequence
from html import escape
from itertools import accumulate

CHARACTER_WIDTH, WORD_GAP, LEVEL_HEIGHT, LINK_HEIGHT, LINE_HEIGHT, RADIUS = 7.8, 16, 26, 44, 22, 9
LINK_COLOURS = ("#0072b2", "#b34700", "#007a59", "#9c4f82", "#8a6d00", "#5b5bd6")
BRANCH_COLOUR = "#9aa0a6"

Span = tuple[int, int]


class _Tree:
    """The nested spans over a sentence. A word is at level 0, and a node one above the highest that it holds."""

    def __init__(self, words: Sequence[str], spans: Sequence[Span]) -> None:
        self.words = words
        edges = list(accumulate((_text_width(word) + WORD_GAP for word in words), initial=0.0))
        self.width = edges[-1]
        self.places = {(n, n + 1): ((edges[n] + edges[n + 1]) / 2, 0) for n in range(len(words))}
        self.branches: list[tuple[Span, Span]] = []
        roots = list(self.places)
        for span in sorted(set(spans) - set(self.places), key=lambda span: (span[1] - span[0], span)):
            children = [root for root in roots if root[0] < span[1] and span[0] < root[1]]
            across, levels = zip(*(self.places[child] for child in children), strict=True)
            self.places[span] = (min(across) + max(across)) / 2, max(levels) + 1
            self.branches += [(span, child) for child in children]
            roots = [root for root in roots if root not in children] + [span]
        self.height = max((level for _, level in self.places.values()), default=0) * LEVEL_HEIGHT + RADIUS + 1

    def put(self, width: float, leaves: float, growth: int) -> None:
        """Centre the tree in `width`, with its leaves at height `leaves`; `growth` is -1 upwards and 1 downwards."""
        self._left, self._leaves, self._growth = (width - self.width) / 2, leaves, growth

    def point(self, span: Span) -> tuple[float, float]:
        across, level = self.places[span]
        return round(self._left + across, 1), self._leaves + self._growth * level * LEVEL_HEIGHT

    def shapes(self) -> Iterator[str]:
        for parent, child in self.branches:
            yield _line(self.point(parent), self.point(child), BRANCH_COLOUR)
        for position, word in enumerate(self.words):
            x, y = self.point((position, position + 1))
            yield f'<text x="{x}" y="{y - self._growth * LINE_HEIGHT}" fill="currentColor">{escape(word)}</text>'


def draw_tree_pair(source_words: Sequence[str], target_words: Sequence[str], links: Sequence[Sequence[int]]) -> str:
    """Each link is (source start, source stop, target start, target stop). Linked nodes share a number and a colour."""
    ordered = sorted((((link[0], link[1]), (link[2], link[3])) for link in links), key=lambda p: (p[0][0], -p[0][1]))
    source = _Tree(source_words, [spans[0] for spans in ordered])
    target = _Tree(target_words, [spans[1] for spans in ordered])
    width, middle = round(max(source.width, target.width)), LINK_HEIGHT + 3 * LINE_HEIGHT
    source.put(width, source.height, growth=-1)
    target.put(width, source.height + middle, growth=1)
    shapes = [*source.shapes(), *target.shapes()]
    for number, (above, below) in enumerate(ordered, start=1):
        colour = LINK_COLOURS[number % len(LINK_COLOURS)]
        (x1, y1), (x2, y2) = source.point(above), target.point(below)
        if above[1] - above[0] == below[1] - below[0] == 1:
            shapes.append(_line((x1, y1 + 1.5 * LINE_HEIGHT), (x2, y2 - 1.5 * LINE_HEIGHT), colour))
        shapes += [_node(x1, y1, number, colour), _node(x2, y2, number, colour)]
    height = source.height + middle + target.height
    label = escape(f"Linked trees: {' '.join(source_words)} / {' '.join(target_words)}")
    return (
        f'<svg width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{label}" '
        f'font-family="monospace" font-size="13" text-anchor="middle" dominant-baseline="central">'
        f"{''.join(shapes)}</svg>"
    )


def _text_width(word: str) -> float:
    return CHARACTER_WIDTH * sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in word)


def _line(start: tuple[float, float], end: tuple[float, float], colour: str) -> str:
    return f'<line x1="{start[0]}" y1="{start[1]}" x2="{end[0]}" y2="{end[1]}" stroke="{colour}"/>'


def _node(x: float, y: float, number: int, colour: str) -> str:
    circle = f'<circle cx="{x}" cy="{y}" r="{RADIUS}" fill="{colour}"/>'
    return f'{circle}<text x="{x}" y="{y}" fill="#fff" font-size="10">{number}</text>'
