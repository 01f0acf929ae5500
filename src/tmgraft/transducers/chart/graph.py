"""The translation graph: the input's words as edges, and the labelled edges that transducers add."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tmgraft.text.types import is_class_word
from tmgraft.transducers.chart.rules import RuleSource, is_part

SILENCE = ""


class Word(NamedTuple):
    """An edge of the input: a model word or `SILENCE`, its written form, and its acoustic cost in a lattice."""

    start: int
    stop: int
    word: str
    token: str
    cost: float = 0.0


class Match(NamedTuple):
    """A source pattern matched from node `start` as far as `state`.

    `children` has the edge for each of its symbols, or None where the input lacks the word; `slots` has just the
    labelled ones. `skipped` are input words that the pattern lacks. `cost` sums `errors` and the words' own costs.
    """

    start: int
    state: int
    children: tuple[Word | Constituent | None, ...] = ()
    slots: tuple[Constituent, ...] = ()
    skipped: tuple[Word, ...] = ()
    errors: float = 0.0
    cost: float = 0.0


@dataclass(slots=True, eq=False)
class Constituent:
    """All the ways in which one transducer gives one label to the input between two nodes. `depth` is its nesting."""

    start: int
    stop: int
    label: str
    transducer: RuleSource
    depth: int
    matches: list[Match] = field(default_factory=list)


Edge = Word | Constituent


class Graph:
    """Edges run from lower to higher nodes, and every translation from node 0 to node `last`.

    `arriving[node]` lists the edges that end there, each under every symbol that it matches.
    """

    def __init__(self, last: int, words: Iterable[Word]) -> None:
        self.last = last
        self.words = list(words)
        self.constituents: list[Constituent] = []
        self.arriving: list[list[tuple[str, Edge]]] = [[] for _ in range(last + 1)]
        self.symbols = {word.word for word in self.words}
        for word in self.words:
            self.arriving[word.stop].append((word.word, word))
            if word.token != word.word and is_class_word(word.word):
                self.arriving[word.stop].append((word.token.lower(), word))
                self.symbols.add(word.token.lower())

    @classmethod
    def of_sentence(cls, words: Sequence[str], tokens: Sequence[str] | None = None) -> Graph:
        """Without `tokens`, rules that name one particular number or other protected token cannot match."""
        return cls(len(words), sentence_words(words, tokens or words))

    @property
    def is_sentence(self) -> bool:
        """Whether there is just one word from each node to the next, and that at no cost."""
        is_plain = all(
            word.start == n == word.stop - 1 and word.word and not word.cost for n, word in enumerate(self.words)
        )
        return is_plain and len(self.words) == self.last

    def add(self, constituent: Constituent) -> None:
        self.constituents.append(constituent)
        self.arriving[constituent.stop].append((constituent.label, constituent))
        self.symbols.add(constituent.label)


def sentence_words(words: Sequence[str], tokens: Sequence[str]) -> Iterator[Word]:
    return map(Word, range(len(words)), range(1, len(words) + 1), words, tokens, strict=True)


def uncovered_positions(graph: Graph) -> list[int]:
    """The fewest words that a path through a sentence's graph must leave untranslated."""
    fewest: list[list[int]] = [[]]
    for position, arriving in enumerate(graph.arriving[1:]):
        covering = [edge for _, edge in arriving if isinstance(edge, Constituent) and not is_part(edge.label)]
        fewest.append(min([*(fewest[edge.start] for edge in covering), [*fewest[-1], position]], key=len))
    return fewest[-1]
