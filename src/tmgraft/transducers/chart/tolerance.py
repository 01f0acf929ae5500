"""Error-tolerant matching: the weighted edits by which the input may differ from a pattern."""

from collections.abc import Iterator
from dataclasses import dataclass

from tmgraft.text.types import is_class_word
from tmgraft.transducers.chart.graph import Match, Word
from tmgraft.transducers.chart.rules import Transducer

# Tolerance is there for long patterns. After a single symbol there are too many of them to try.
EXACT_START = 2


@dataclass(frozen=True)
class Tolerance:
    """Inserting or deleting a word has that word's cost, and a substitution that of the dearer word.

    One match may spend `limit` in all. Labels and protected tokens are never edited.
    """

    fillers: tuple[str, ...]
    filler_cost: float
    content_cost: float
    limit: float

    def cost(self, word: str) -> float:
        if word in self.fillers:
            return self.filler_cost
        return float("inf") if is_class_word(word) else self.content_cost

    def passing(self, transducer: Transducer, match: Match, word: Word) -> Iterator[Match]:
        """The match carried over an input word that the pattern lacks, or in whose place it has another."""
        cost = self.cost(word.word)
        if match.errors + cost > self.limit or len(match.children) < EXACT_START:
            return
        match = match._replace(skipped=(*match.skipped, word), cost=match.cost + word.cost)
        yield _charged(match, cost)
        for symbol, longer in self._without_input(transducer, match):
            yield _charged(longer, max(cost, self.cost(symbol)))

    def omitting(self, transducer: Transducer, match: Match) -> Iterator[Match]:
        """The match carried over one or more words of the pattern that the input lacks."""
        for symbol, longer in self._without_input(transducer, match):
            longer = _charged(longer, self.cost(symbol))
            yield longer
            yield from self.omitting(transducer, longer)

    def _without_input(self, transducer: Transducer, match: Match) -> Iterator[tuple[str, Match]]:
        budget = self.limit - match.errors
        if len(match.children) < EXACT_START or budget < min(self.filler_cost, self.content_cost):
            return
        look_up_fillers = budget < self.content_cost and transducer.branches(match.state) > len(self.fillers)
        for symbol in self.fillers if look_up_fillers else transducer.symbols_after(match.state):
            if self.cost(symbol) <= budget and (state := transducer.step(match.state, symbol)) is not None:
                yield symbol, match._replace(state=state, children=(*match.children, None))


def _charged(match: Match, cost: float) -> Match:
    return match._replace(errors=match.errors + cost, cost=match.cost + cost)
