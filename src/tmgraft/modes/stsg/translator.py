"""Mode `stsg`: parse or take a parse, transduce it into a forest, and generate with the target models."""

from collections.abc import Sequence
from pathlib import Path

from tmgraft.formats.trees.tree import Tree
from tmgraft.modes.stsg.model import Grammar
from tmgraft.modes.stsg.settings import GrammarSearch
from tmgraft.modes.stsg.transducers import SideRules, SourceParser
from tmgraft.modes.stsg.transduction import transduce
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.smt.phrases.table import PhraseTable
from tmgraft.text.types import Draft, Prepared, Term
from tmgraft.transducers.chart.drafting import make_draft
from tmgraft.transducers.chart.graph import Graph
from tmgraft.transducers.chart.matching import apply
from tmgraft.transducers.chart.search import BestPath, Wish, search
from tmgraft.transducers.chart.settings import PatternSearch
from tmgraft.transducers.chart.simple import SimpleFragments
from tmgraft.transducers.chart.stored import StoredTransducer
from tmgraft.transducers.chart.terms import graph_round_terms


class GrammarTranslator:
    """Subtrees are joined from left to right. Where there are none, it backs off to `phrases`, then to copying."""

    def __init__(
        self, grammar: Grammar, language_model: LanguageModel, phrases: PhraseTable, settings: GrammarSearch
    ) -> None:
        self._language_model, self._settings = language_model, settings
        self._sides, self._parser = SideRules(grammar, settings), SourceParser(grammar, settings)
        self._has_edges = grammar.has_edges
        penalised = PatternSearch(
            length_weight=-settings.back_off_cost,
            probability_weight=settings.probability_weight,
            monotone_weight=settings.monotone_weight,
            translations=settings.translations,
        )
        self._back_off = SimpleFragments(StoredTransducer(phrases, penalised, ("back_off_cost", -1)), language_model)

    @classmethod
    def load(
        cls, folder: Path, language_model: LanguageModel, phrases: PhraseTable, settings: GrammarSearch | None = None
    ) -> GrammarTranslator:
        return cls(Grammar.load(folder), language_model, phrases, settings or GrammarSearch())

    def translate(self, source: Prepared, terms: Sequence[Term] = ()) -> Draft:
        graph, given = graph_round_terms(source, terms)
        return make_draft(self.paths(graph, Wish(given))[0].candidates, terms)[1]

    def translate_tree(self, source: Prepared, tree: Tree) -> Draft:
        """`tree` is a parse of the source's model words."""
        return make_draft(self.paths(Graph.of_sentence(source.words, source.tokens), tree=tree)[0].candidates)[1]

    def parse(self, graph: Graph, tree: Tree | None = None) -> None:
        """Add the forest of a tree; or else that of the grammar's own parses."""
        if tree:
            transduce(tree if self._has_edges else tree.without_edges(), self._sides, graph)
        else:
            apply(self._parser, graph, max_span=self._settings.max_span)

    def paths(self, graph: Graph, wish: Wish | None = None, tree: Tree | None = None) -> list[BestPath]:
        self.parse(graph, tree)
        return search(graph, self._language_model, self._settings, wish, self._back_off)
