"""Transducers that are applied one after another, each to the edges that those before it have made."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tmgraft.formats.arrays import load_json, save_json
from tmgraft.transducers.chart.graph import Constituent, Graph
from tmgraft.transducers.chart.matching import apply
from tmgraft.transducers.chart.written import Token, WrittenRule, WrittenTransducer

WORD_CLASSES = "word_classes"
# In an engine's `text` folder: the transducers for values, as they were when it was built.
VALUES_FILE = "values.json"


@dataclass(frozen=True)
class Cascade:
    transducers: Sequence[WrittenTransducer]

    def apply(self, graph: Graph) -> list[list[Constituent]]:
        """Add every transducer's edges to the graph, and return them by transducer."""
        return [apply(transducer, graph) for transducer in self.transducers]

    def reversed(self) -> Cascade:
        return Cascade([transducer.reversed() for transducer in self.transducers])

    def before_word_classes(self) -> Cascade:
        """The transducers for names, numbers, dates and the like, which need nothing learned."""
        names = [transducer.name for transducer in self.transducers]
        return Cascade(self.transducers[: names.index(WORD_CLASSES)]) if WORD_CLASSES in names else self

    def save(self, path: Path) -> None:
        save_json(path, [[one.name, one.spelled, one.written] for one in self.transducers])

    @classmethod
    def load(cls, path: Path) -> Cascade:
        saved = load_json(path)
        return cls([WrittenTransducer(name, list(map(_rule, rules)), spelled) for name, spelled, rules in saved])


def _rule(fields: list[Any]) -> WrittenRule:
    label, source, target, cost = fields
    return WrittenRule(label, tuple(map(Token._make, source)), tuple(map(Token._make, target)), cost)
