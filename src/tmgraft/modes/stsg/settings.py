"""The `grammar.search` section of the configuration."""

from dataclasses import dataclass

from tmgraft.transducers.chart.settings import PathSearch


@dataclass(frozen=True)
class GrammarSearch(PathSearch):
    TUNED = (
        *PathSearch.TUNED,
        *("rule_weight", "order_weight", "tree_weight", "inverse_weight", "lexical_weight", "rule_cost"),
        "back_off_cost",
    )

    tree_weight: float = 0.3
    rule_weight: float = 0.65
    order_weight: float = 0.95
    inverse_weight: float = 0.5
    lexical_weight: float = 0.1
    rule_cost: float = 1.0
    back_off_cost: float = 0.3
    max_span: int = 6
    language_model_weight: float = 0.7
    word_cost: float = -1.65
    edge_cost: float = 0.15
    omission_cost: float = 5.0
    neural_word_weight: float = 0.1
    neural_weight: float = 0.1

    @property
    def order_scale(self) -> float:
        return self.tree_weight
