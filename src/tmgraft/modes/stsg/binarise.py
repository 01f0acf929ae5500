"""From counts to the arrays of a grammar."""

from math import log

import numpy as np

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.formats.models.corpus import Sentences
from tmgraft.modes.stsg.counts import GrammarCounts
from tmgraft.modes.stsg.model import READING, RULE, SITE, Generator, Grammar, GrammarArrays
from tmgraft.modes.stsg.shapes import Shape
from tmgraft.modes.stsg.sides import side_key
from tmgraft.smt.phrases.trie import number_sentences, trie_arrays

RULES_OF_A_SIDE = 12
# Parsing takes time that grows with the span to the power of a rule's sites. Parsed input has no such limit.
MOST_SITES_IN_PARSING = 2


def binarise(counts: GrammarCounts) -> Grammar:
    keyed = sorted((side_key(source), source) for source in counts.rules)
    sides = [source for _, source in keyed]
    words: dict[str, int] = {}
    shapes: dict[Shape, int] = {(): 0}
    first_rule, rules, items, rule_shapes = _rule_arrays(counts, sides, words, shapes)

    numbers = dict(zip(sides, range(len(sides)), strict=True))
    yields = [one for one in counts.yields if next(iter(counts.rules[one[2]].values())).sites <= MOST_SITES_IN_PARSING]
    symbols, labels = Sentences.from_words(one[0] for one in yields), Sentences.from_words([one[1]] for one in yields)
    nodes = number_sentences(symbols)
    frequencies = np.array([counts.yields[one] for one in yields], np.float64)
    readings = np.zeros(len(yields), READING)
    readings["score"] = np.log(frequencies / np.bincount(nodes.at, frequencies)[nodes.at])
    readings["label"], readings["side"] = labels.words, [numbers[one[2]] for one in yields]
    readings["first_place"] = symbols.offsets[:-1]
    places = np.array([place for one in yields for place in one[3]], np.int16)
    order = np.argsort(nodes.at, kind="stable")
    keys = np.array([key for key, _ in keyed], np.uint64)
    arrays = GrammarArrays(
        keys, first_rule, rules, items, *trie_arrays(nodes.parent, nodes.word, nodes.at[order]), readings[order], places
    )
    generator = Generator(counts.target_orders.model(), list(shapes), rule_shapes) if len(shapes) > 1 else None
    return Grammar(symbols.vocabulary, labels.vocabulary, list(words), arrays, counts.has_edges, generator)


def _rule_arrays(
    counts: GrammarCounts, sides: list[str], words: dict[str, int], shapes: dict[Shape, int]
) -> tuple[Array, Array, Array, Array]:
    """`first_rule`, `rules`, `items` and each rule's shape. Target `words` and `shapes` are numbered as they come."""
    sizes, rules, own_shapes = [], [], []
    items: list[tuple[int, int]] = []
    for source in sides:
        scored = [
            (log(counts.weight(source, rule)), log(counts.order_probability(target, order)), target, rule, order, *more)
            for target, rule in counts.rules[source].items()
            for order, more in counts.orders_of(rule).items()
        ]
        scored.sort(key=lambda one: -one[0] - one[1])
        sizes.append(min(len(scored), RULES_OF_A_SIDE))
        for weight, order_score, target, rule, order, links, shape in scored[:RULES_OF_A_SIDE]:
            own_shapes.append(shapes.setdefault(shape, len(shapes)))
            rules.append(
                ((weight, order_score, log(rule.count / counts.targets[target]), rule.lexical), len(items), len(order))
            )
            items += [
                (SITE, item) if isinstance(item, int) else (words.setdefault(item, len(words)), link)
                for item, link in zip(order, links, strict=True)
            ]
    return (
        offsets_of(sizes),
        np.array(rules, RULE),
        np.array(items, np.int32).reshape(-1, 2),
        np.array(own_shapes, np.int32),
    )
