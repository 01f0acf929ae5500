"""Mode `stsg`: the tree grammar without the memory, as a baseline."""

from functools import cached_property

from tmgraft.drafting.chart_mode import ChartMode
from tmgraft.drafting.mode import Sentence
from tmgraft.drafting.models import Models
from tmgraft.formats.trees.tree import Tree
from tmgraft.modes.stsg.model import PARSER_FILE, Grammar
from tmgraft.modes.stsg.settings import GrammarSearch
from tmgraft.modes.stsg.translator import GrammarTranslator
from tmgraft.text.prepare import plain_text
from tmgraft.text.types import Prepared
from tmgraft.transducers.chart.graph import Graph
from tmgraft.transducers.chart.search import BestPath, Wish
from tmgraft.treebank.parsed.projection import project_tree
from tmgraft.treebank.parsed.udpipe import Udpipe


class GrammarMode(ChartMode[GrammarSearch, GrammarTranslator]):
    reads_parses = True

    def __init__(self, models: Models) -> None:
        super().__init__(models, "stsg", GrammarSearch(**models.settings["grammar"]["search"]))
        self._grammar = Grammar.load(models.parts["grammar"])

    @cached_property
    def _parser(self) -> Udpipe | None:
        path = self.models.parts["grammar"] / PARSER_FILE
        return Udpipe(path) if path.exists() else None

    def make_translator(self, settings: GrammarSearch) -> GrammarTranslator:
        return GrammarTranslator(self._grammar, self.models.language_model, self.models.phrases, settings)

    def paths(self, translator: GrammarTranslator, sentence: Sentence, graph: Graph, wish: Wish) -> list[BestPath]:
        return translator.paths(graph, wish, None if sentence.terms else sentence.tree or self.tree_of(sentence.source))

    def tree_of(self, source: Prepared) -> Tree | None:
        parse = self._parser and self._parser.parse(plain_text(source.segment))
        return project_tree(parse.tree, source)[0] if parse and parse.tree else None
