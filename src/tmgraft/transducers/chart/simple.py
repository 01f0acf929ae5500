"""The memory's fragments without labels. They make most edges, so they are scored as arrays and spelt out if chosen."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.transducers.chart.best_path import Choices
from tmgraft.transducers.chart.candidates import Candidate
from tmgraft.transducers.chart.graph import Graph, Match
from tmgraft.transducers.chart.matching import apply
from tmgraft.transducers.chart.rules import START_STATE
from tmgraft.transducers.chart.stored import StoredTransducer
from tmgraft.transducers.chart.swaps import turn_changes
from tmgraft.transducers.chart.tolerance import Tolerance


@dataclass(frozen=True)
class FragmentEdges:
    """Choice `n` is the table's entry `entries[n]` for the match `matches[owners[n]]`.

    `turns` has what its reordering score changes by in a swap.
    """

    transducer: StoredTransducer
    choices: Choices
    matches: list[Match]
    owners: Array
    entries: Array
    turns: Array

    def candidate(self, choice: int) -> Candidate:
        match, cost = self.matches[self.owners[choice]], float(self.choices.costs[choice])
        rule = self.transducer.rule(match.state, self.entries[choice], cost - match.cost)
        return Candidate(cost, tuple(map(str, rule.target)), rule, match)


class SimpleFragments:
    def __init__(
        self, transducer: StoredTransducer, language_model: LanguageModel, tolerance: Tolerance | None = None
    ) -> None:
        self._transducer, self._tolerance = transducer, tolerance
        self._model_ids = np.fromiter(map(language_model.id_of, transducer.table.target_vocabulary), np.int64)

    def match(self, graph: Graph) -> FragmentEdges:
        transducer, arrays = self._transducer, self._transducer.table.arrays
        found = list(self._matches(graph))
        rows = np.array([(match.start, stop, match.state) for stop, match in found], np.int64).reshape(-1, 3)
        firsts = arrays.first_entry[rows[:, 2]]
        counts = np.minimum(arrays.first_entry[rows[:, 2] + 1] - firsts, transducer.settings.translations)
        owners, numbers = np.arange(len(rows)).repeat(counts), _ranges(firsts, counts)
        entries = arrays.entries.take(numbers)
        costs = transducer.costs(rows[owners, 2], entries) + np.array([match.cost for _, match in found])[owners]
        lengths = arrays.word_counts[entries["shape"]].astype(np.int64)
        words = self._model_ids[arrays.words[_ranges(entries["first_word"], lengths)]]
        choices = Choices(rows[owners, :2], costs, lengths, words)
        turns = turn_changes(arrays.reordering[entries["reordering"]])
        return FragmentEdges(transducer, choices, [match for _, match in found], owners, numbers, turns)

    def _matches(self, graph: Graph) -> Iterator[tuple[int, Match]]:
        """Each with its end node. A sentence that must match exactly is simply walked, which is quicker."""
        transducer, words = self._transducer, tuple(graph.words)
        if self._tolerance or not graph.is_sentence:
            yield from ((edge.stop, one) for edge in apply(transducer, graph, self._tolerance) for one in edge.matches)
            return
        for start in range(len(words)):
            state = START_STATE
            for stop in range(start + 1, len(words) + 1):
                if (following := transducer.step(state, words[stop - 1].word)) is None:
                    break
                state = following
                yield stop, Match(start, state, words[start:stop])


def _ranges(firsts: Array, counts: Array) -> Array:
    offsets = offsets_of(counts)
    return (firsts - offsets[:-1]).repeat(counts) + np.arange(offsets[-1])
