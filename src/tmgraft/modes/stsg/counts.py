"""Count a treebank's rules, the orders in which their two sides stand, and their weights."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from math import exp, log
from pathlib import Path

import numpy as np

from tmgraft.formats.models.corpus import Corpus
from tmgraft.formats.models.text_files import write_model_lines
from tmgraft.formats.trees.tree import Tree, TreePair
from tmgraft.modes.stsg.extract import Occurrence, extract_rules
from tmgraft.modes.stsg.orders import OrderCounts
from tmgraft.modes.stsg.shapes import Shape, other_shapes
from tmgraft.modes.stsg.sides import Side, node_symbol
from tmgraft.smt.phrases.lexical import running_lexical_weights

# `app` in Formula 1 of Kotzé et al. (2012).
ALIGNMENT_POINT_POWER = 0.5
LOWEST_LINK_WEIGHT = 1e-6
UNLINKED = -1
# The count of an order that only the target model offers.
UNSEEN_ORDER = 0.2

# A target side as it was written: its words, and for each site the index of the source leaf that fills it.
Order = tuple[str | int, ...]


@dataclass(slots=True)
class RuleCount:
    """`links` has, for each order, the source leaf that each item translated where that order was first seen.

    `shapes` has the inner nodes of those orders that have any.
    """

    sites: int
    lexical: float
    count: int = 0
    log_weights: float = 0.0
    links: dict[Order, tuple[int, ...]] = field(default_factory=dict)
    shapes: dict[Order, Shape] | None = None


class GrammarCounts:
    """`yields` counts each source side as it was written: (its symbols, label, side, each leaf's place among them)."""

    def __init__(self) -> None:
        self.target_orders, self.has_edges = OrderCounts(), False
        self.rules: dict[str, dict[str, RuleCount]] = defaultdict(dict)
        self.sources, self.targets = Counter[str](), Counter[str]()
        self.orders = Counter[tuple[str, Order]]()
        self.yields = Counter[tuple[tuple[str, ...], str, str, tuple[int, ...]]]()

    def add(self, occurrence: Occurrence, label: str, linked: dict[int, int], lexical: float) -> None:
        """`linked` maps target words to source words."""
        source, target = occurrence.source, occurrence.target
        rule = self.rules[source.text].setdefault(target.text, RuleCount(len(occurrence.sites), lexical))
        rule.count += 1
        rule.log_weights += log(max(occurrence.weight, LOWEST_LINK_WEIGHT))
        self.sources[source.text] += 1
        self.targets[target.text] += 1

        places = {leaf.start: place for place, leaf in enumerate(source.leaves)}
        written = sorted(target.leaves)
        order = tuple([places[occurrence.sites[leaf.start]] if leaf.is_site else leaf.symbol for leaf in written])
        if order not in rule.links:
            rule.links[order] = tuple([places.get(linked.get(leaf.start, UNLINKED), UNLINKED) for leaf in written])
            if occurrence.shape:
                rule.shapes = (rule.shapes or {}) | {order: occurrence.shape}
        self.orders[target.text, _numbered(order)] += 1
        leaves = sorted(source.leaves)
        symbols = tuple([leaf.symbol for leaf in leaves])
        self.yields[symbols, label, source.text, tuple(map(leaves.index, source.leaves))] += 1

    def weight(self, source: str, rule: RuleCount) -> float:
        """Formula 1: the geometric mean of the links' weights, the penalty for sites, and the relative frequency."""
        mean = exp(rule.log_weights / rule.count)
        return mean / (rule.sites + 1) ** ALIGNMENT_POINT_POWER * rule.count / self.sources[source]

    def order_probability(self, target: str, order: Order) -> float:
        """How often this very target side stands in this order, whatever the source."""
        return (self.orders[target, _numbered(order)] or UNSEEN_ORDER) / self.targets[target]

    def orders_of(self, rule: RuleCount) -> dict[Order, tuple[tuple[int, ...], Shape]]:
        """Each order with its links and shape: those that were seen, and those that the target model offers."""
        shapes = rule.shapes or {}
        orders = {order: (links, shapes.get(order, ())) for order, links in rule.links.items()}
        for order, shape in shapes.items():
            for items, other in other_shapes(shape, len(order), self.target_orders):
                links = tuple([rule.links[order][item] for item in items])
                orders.setdefault(tuple([order[item] for item in items]), (links, other))
        return orders

    def write(self, path: Path) -> None:
        write_model_lines(path, self._lines())

    def _lines(self) -> Iterator[str]:
        yield "source\ttarget\tcount\tweight"
        for source in sorted(self.rules):
            for target, rule in sorted(self.rules[source].items()):
                yield f"{source}\t{target}\t{rule.count}\t{self.weight(source, rule):.6g}"


def _numbered(order: Order) -> Order:
    """An order with its sites numbered as in the target side's text, so that it is the same for every source side."""
    sites = sorted([item for item in order if isinstance(item, int)])
    return tuple([sites.index(item) if isinstance(item, int) else item for item in order]) if sites else order


def count_rules(
    treebank: Iterable[tuple[int, TreePair]],
    aligned: Corpus,
    max_words: int = 12,
    edge_labels: bool = True,
    target_trees: Iterable[Tree] = (),
) -> GrammarCounts:
    """The rules of those pairs that `aligned` holds. Its word links give lexical weights, and later place the tags.

    The target model also learns from the `target_trees`.
    """
    rows = dict(zip(aligned.ids.tolist(), range(len(aligned)), strict=True))
    source_weights, target_weights = map(np.diff, running_lexical_weights(aligned))
    counts = GrammarCounts()
    for tree in target_trees:
        counts.target_orders.add(tree if edge_labels else tree.without_edges())
    for segment_id, pair in treebank:
        if (row := rows.get(segment_id)) is not None:
            if not edge_labels:
                pair = pair._replace(source=pair.source.without_edges(), target=pair.target.without_edges())
            counts.has_edges = counts.has_edges or any(node.edge for node in pair.source.nodes)
            counts.target_orders.add(pair.target)
            linked = {target: source for source, target in aligned.links[row].tolist()}
            sources = source_weights[aligned.source.offsets[row] : aligned.source.offsets[row + 1]].tolist()
            targets = target_weights[aligned.target.offsets[row] : aligned.target.offsets[row + 1]].tolist()
            for found in extract_rules(pair, max_words):
                lexical = _word_sum(found.source, sources) + _word_sum(found.target, targets)
                counts.add(found, node_symbol(pair.source.nodes[found.node]), linked, lexical)
    return counts


def _word_sum(side: Side, weights: list[float]) -> float:
    return sum([weights[leaf.start] for leaf in side.leaves if not leaf.is_site])
