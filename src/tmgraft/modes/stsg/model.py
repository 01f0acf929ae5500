"""The `grammar/` folder of an engine: rules by their unordered source side, and a trie of those sides as written."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.arrays import load_arrays, load_json, save_arrays, save_json
from tmgraft.modes.stsg.orders import OrderModel
from tmgraft.modes.stsg.shapes import Shape

SITE = -1
# The UDPipe model that parsed the source trees, if there was one.
PARSER_FILE = "source.udpipe"

# One order of one rule's target side. The scores are logarithms: of Formula 1's weight, of the order's probability,
# of the relative frequency given the target side, and of both lexical weights.
RULE = np.dtype([("scores", np.float32, 4), ("first_item", np.int32), ("item_count", np.int32)])
# One reading of a string of source symbols, with ln P(side | symbols).
READING = np.dtype([("score", np.float32), ("label", np.int32), ("side", np.int32), ("first_place", np.int32)])


class GrammarArrays(NamedTuple):
    """The side whose key is `side_keys[n]` has the rules `first_rule[n]:first_rule[n + 1]`.

    A row of `items` is a target word or `SITE`, and the source leaf that it translates. From a reading's `first_place`,
    `places` says where each leaf of its side stands among the symbols.
    """

    side_keys: Array
    first_rule: Array
    rules: Array
    items: Array
    node_word: Array
    first_child: Array
    first_reading: Array
    readings: Array
    places: Array


class Generator(NamedTuple):
    """The target model, and the number among `shapes` of each rule's."""

    orders: OrderModel
    shapes: list[Shape]
    rule_shapes: Array

    @classmethod
    def load(cls, folder: Path) -> Generator:
        return cls(OrderModel.load(folder), load_json(folder / "shapes.json"), **load_arrays(folder, ["rule_shapes"]))

    def save(self, folder: Path) -> None:
        self.orders.save(folder)
        save_json(folder / "shapes.json", self.shapes)
        save_arrays(folder, {"rule_shapes": self.rule_shapes})


@dataclass(frozen=True)
class Grammar:
    """Only a grammar of parsed target trees has a `generator`. The source sides name edges if it `has_edges`."""

    symbols: list[str]
    labels: list[str]
    target_words: list[str]
    arrays: GrammarArrays
    has_edges: bool = False
    generator: Generator | None = None

    @classmethod
    def load(cls, folder: Path) -> Grammar:
        arrays = GrammarArrays(**load_arrays(folder, GrammarArrays._fields))
        generator = Generator.load(folder / "generator") if (folder / "generator").exists() else None
        return cls(**load_json(folder / "vocabularies.json"), arrays=arrays, generator=generator)

    def save(self, folder: Path) -> None:
        save_arrays(folder, self.arrays._asdict())
        vocabularies = {"symbols": self.symbols, "labels": self.labels, "target_words": self.target_words}
        save_json(folder / "vocabularies.json", vocabularies | {"has_edges": self.has_edges})
        if self.generator:
            self.generator.save(folder / "generator")
