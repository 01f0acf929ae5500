"""Mode `stsg`: parse or take a parse, transduce it into a forest, and generate with the target models."""

from collections.abc import Sequence
from pathlib import Path

from tmgraft.formats.trees.tree import Tree
from tmgraft.modes.chart.candidates import Candidate
from tmgraft.modes.chart.drafting import make_draft
from tmgraft.modes.chart.graph import Graph
from tmgraft.modes.chart.matching import apply
from tmgraft.modes.chart.search import search
from tmgraft.modes.chart.settings import PatternSearch
from tmgraft.modes.chart.simple import SimpleFragments
from tmgraft.modes.chart.stored import StoredTransducer
from tmgraft.modes.chart.terms import graph_round_terms
from tmgraft.modes.stsg.model import Grammar
from tmgraft.modes.stsg.settings import GrammarSearch
from tmgraft.modes.stsg.transducers import SideRules, SourceParser
from tmgraft.modes.stsg.transduction import transduce
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.smt.phrases.table import PhraseTable
from tmgraft.text.types import Draft, Prepared, Term


class GrammarTranslator:
    """Subtrees are joined from left to right. Where there are none, it backs off to `phrases`, then to copying."""

    def __init__(
        self, grammar: Grammar, language_model: LanguageModel, phrases: PhraseTable, settings: GrammarSearch
    ) -> None:
        self._language_model, self._settings = language_model, settings
        self._sides, self._parser = SideRules(grammar, settings), SourceParser(grammar, settings)
        penalised = PatternSearch(length_weight=-settings.back_off_cost, translations=settings.translations)
        self._back_off = SimpleFragments(StoredTransducer(phrases, penalised), language_model)

    @classmethod
    def load(
        cls, folder: Path, language_model: LanguageModel, phrases: PhraseTable, settings: GrammarSearch | None = None
    ) -> "GrammarTranslator":
        return cls(Grammar.load(folder), language_model, phrases, settings or GrammarSearch())

    def translate(self, source: Prepared, terms: Sequence[Term] = ()) -> Draft:
        graph, given = graph_round_terms(source, terms)
        self.parse(graph)
        return make_draft(self._generate(graph, given), terms)[1]

    def translate_tree(self, source: Prepared, tree: Tree) -> Draft:
        """`tree` is a parse of the source's model words."""
        graph = Graph.of_sentence(source.words, source.tokens)
        transduce(tree, self._sides, graph)
        return make_draft(self._generate(graph))[1]

    def parse(self, graph: Graph) -> None:
        apply(self._parser, graph, max_span=self._settings.max_span)

    def _generate(self, graph: Graph, given: Sequence[tuple[int, Candidate]] = ()) -> list[Candidate]:
        return search(graph, self._language_model, self._settings, given, self._back_off).candidates
