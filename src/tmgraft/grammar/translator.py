"""Mode `stsg`: parse or take a parse, transduce it into a forest, and generate with the target models."""

from collections.abc import Sequence
from pathlib import Path

from tmgraft.formats.tree import Tree
from tmgraft.grammar.model import Grammar
from tmgraft.grammar.settings import GrammarSearch
from tmgraft.grammar.transducers import SideRules, SourceParser
from tmgraft.grammar.transduction import transduce
from tmgraft.patterns.candidates import Candidate
from tmgraft.patterns.drafting import make_draft
from tmgraft.patterns.graph import Graph
from tmgraft.patterns.matching import apply
from tmgraft.patterns.search import search
from tmgraft.patterns.settings import PatternSearch
from tmgraft.patterns.simple import SimpleFragments
from tmgraft.patterns.stored import StoredTransducer
from tmgraft.patterns.terms import graph_round_terms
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
