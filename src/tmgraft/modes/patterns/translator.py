"""Mode `patterns`: the cascade, then the memory's patterns, then the best path."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tmgraft.formats.models.plf import Lattice
from tmgraft.modes.patterns.lattices import lattice_graph, path_segment
from tmgraft.modes.patterns.model import PatternModel
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.smt.phrases.table import PhraseTable
from tmgraft.text.prepare import Preparer
from tmgraft.text.types import Draft, Prepared, Term
from tmgraft.transducers.chart.drafting import make_draft
from tmgraft.transducers.chart.graph import Graph
from tmgraft.transducers.chart.matching import apply
from tmgraft.transducers.chart.search import BestPath, Wish, search
from tmgraft.transducers.chart.settings import PatternSearch
from tmgraft.transducers.chart.simple import SimpleFragments
from tmgraft.transducers.chart.stored import StoredTransducer
from tmgraft.transducers.chart.terms import graph_round_terms
from tmgraft.transducers.chart.tolerance import Tolerance


class LatticeTranslation(NamedTuple):
    """`source` is the path of the lattice that was translated. Lower costs are better."""

    source: Prepared
    draft: Draft
    cost: float


class PatternTranslator:
    """`phrases` supplies the simple fragments, and `model` the compound ones and the whole segments."""

    def __init__(
        self, model: PatternModel, language_model: LanguageModel, phrases: PhraseTable, settings: PatternSearch
    ) -> None:
        self.model, self.language_model, self.settings = model, language_model, settings
        tolerance = Tolerance(model.fillers, settings.filler_cost, settings.content_cost, settings.edit_limit)
        of_fragments = tolerance if settings.tolerant == "all" else None
        self._simple = SimpleFragments(StoredTransducer(phrases, settings), language_model, of_fragments)
        self._memory = [
            (StoredTransducer(model.fragments, settings), of_fragments),
            (StoredTransducer(model.segments, settings), tolerance),
        ]

    @classmethod
    def load(
        cls, folder: Path, language_model: LanguageModel, phrases: PhraseTable, settings: PatternSearch | None = None
    ) -> PatternTranslator:
        return cls(PatternModel.load(folder), language_model, phrases, settings or PatternSearch())

    def translate(self, source: Prepared, terms: Sequence[Term] = ()) -> Draft:
        graph, given = graph_round_terms(source, terms)
        return make_draft(self.paths(graph, Wish(given))[0].candidates, terms)[1]

    def translate_lattice(
        self, lattice: Lattice, preparer: Preparer, acoustic_weight: float | None = None
    ) -> LatticeTranslation:
        weight = self.settings.acoustic_weight if acoustic_weight is None else acoustic_weight
        path = self.paths(lattice_graph(lattice, preparer, weight))[0]
        words, draft = make_draft(path.candidates)
        return LatticeTranslation(path_segment(words), draft, path.cost)

    def paths(self, graph: Graph, wish: Wish | None = None) -> list[BestPath]:
        self.model.cascade.apply(graph)
        for transducer, tolerance in self._memory:
            apply(transducer, graph, tolerance)
        return search(graph, self.language_model, self.settings, wish, self._simple)
