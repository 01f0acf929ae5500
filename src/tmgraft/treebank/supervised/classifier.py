"""The trained node aligner: log-linear models and boosted trees over pairs of nodes, kept as JSON."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.errors import InputError
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.decoding import read_text
from tmgraft.core.files.sources import file_source
from tmgraft.formats.trees.tree import Tree, TreePair, is_lexical
from tmgraft.treebank.supervised.boosting import BoostedTrees
from tmgraft.treebank.supervised.features import Candidates, find_candidates, with_history
from tmgraft.treebank.supervised.words import WordAlignment
from tmgraft.treebank.well_formed import first_well_formed

# Changes whenever the features do.
FORMAT, FORMAT_1 = "tmgraft node classifier 2", "tmgraft node classifier 1"
# With calibrated probabilities, F is highest at a threshold of half of F.
DEFAULT_THRESHOLD = 0.35
WEIGHT_DIGITS = 4


class LinearModel(NamedTuple):
    bias: float
    numbers: list[float]
    names: dict[str, float]

    def probabilities(self, candidates: Candidates) -> Array:
        named = [sum(self.names.get(name, 0.0) for name in names) for names in candidates.names]
        return (1 + np.tanh((candidates.numbers @ np.array(self.numbers) + named + self.bias) / 2)) / 2


class NodeClassifier(NamedTuple):
    """`first` judges each candidate alone and `second` in the light of that. `good` tells good links from fuzzy.

    For a link between two phrases, `trees` has an equal say with `second`. Format 1 has none, and fewer features.
    """

    first: LinearModel
    second: LinearModel
    good: LinearModel | None
    trees: BoostedTrees | None = None

    def link(self, source: Tree, target: Tree, words: WordAlignment, threshold: float) -> TreePair:
        """The likely links, best first. One that is ill formed with a better one is fuzzy; the roots' is good."""
        candidates = find_candidates(source, target, words, is_format_1=self.trees is None)
        candidates = with_history(candidates, self.first.probabilities(candidates))
        probabilities = self.second.probabilities(candidates)
        if self.trees:
            rows = ~is_lexical(candidates.links)
            probabilities[rows] = (probabilities[rows] + self.trees.probabilities(candidates.plain[rows])) / 2
        ranked = np.argsort(-probabilities, kind="stable")[: np.count_nonzero(probabilities >= threshold)]
        good = first_well_formed(candidates.links[ranked])
        if self.good:
            good &= (self.good.probabilities(candidates)[ranked] >= 0.5) | (ranked == 0)
        links = candidates.links[ranked]
        weights = probabilities[ranked].round(WEIGHT_DIGITS)
        return TreePair(source, target, links, tuple((~good).tolist()), tuple(weights.tolist()))

    def save(self, path: Path) -> None:
        saved = {name: model and model._asdict() for name, model in self._asdict().items() if name != "trees"}
        saved |= {"format": FORMAT, "trees": asdict(self.trees)} if self.trees else {"format": FORMAT_1}
        write_atomically(path, json.dumps(saved, indent=1, sort_keys=True).encode() + b"\n")

    @classmethod
    def load(cls, path: Path) -> NodeClassifier:
        try:
            saved = json.loads(read_text(file_source(path)))
            if saved["format"] not in (FORMAT, FORMAT_1):
                raise ValueError(f"its format is {saved['format']!r}")
            trees = BoostedTrees.from_json(saved["trees"]) if saved["format"] == FORMAT else None
            good = saved["good"] and _model(saved["good"])
            classifier = cls(_model(saved["first"]), _model(saved["second"]), good, trees)
            # Linking two words finds weights that do not fit the features.
            tree = Tree.from_spans(["two", "words"], [])
            classifier.link(tree, tree, WordAlignment(*np.ones((3, 2, 2))), DEFAULT_THRESHOLD)
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise InputError(f"{path} is not a node classifier of this version ({error}). Train it again.") from None
        return classifier


def _model(saved: dict[str, Any]) -> LinearModel:
    names = {name: float(weight) for name, weight in saved["names"].items()}
    return LinearModel(float(saved["bias"]), list(map(float, saved["numbers"])), names)
