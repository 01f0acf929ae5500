"""The `grammar.search` section of the configuration."""

from dataclasses import dataclass

from tmgraft.modes.chart.settings import PathSearch


@dataclass(frozen=True)
class GrammarSearch(PathSearch):
    rule_weight: float = 0.3
    order_weight: float = 0.3
    inverse_weight: float = 0.15
    lexical_weight: float = 0.2
    rule_cost: float = 0.3
    back_off_cost: float = 4.0
    max_span: int = 6
