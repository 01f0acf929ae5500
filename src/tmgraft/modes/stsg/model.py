"""The `grammar/` folder of an engine: rules by their unordered source side, and a trie of those sides as written."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.arrays import load_arrays, load_json, save_arrays, save_json

SITE = -1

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


@dataclass(frozen=True)
class Grammar:
    symbols: list[str]
    labels: list[str]
    target_words: list[str]
    arrays: GrammarArrays

    @classmethod
    def load(cls, folder: Path) -> "Grammar":
        arrays = GrammarArrays(**load_arrays(folder, GrammarArrays._fields))
        return cls(**load_json(folder / "vocabularies.json"), arrays=arrays)

    def save(self, folder: Path) -> None:
        save_arrays(folder, self.arrays._asdict())
        vocabularies = {"symbols": self.symbols, "labels": self.labels, "target_words": self.target_words}
        save_json(folder / "vocabularies.json", vocabularies)
