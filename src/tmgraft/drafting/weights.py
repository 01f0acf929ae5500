"""Default weights, and the file in which an engine keeps its tuned ones."""

from pathlib import Path
from typing import NamedTuple

from tmgraft.core.paths import resource
from tmgraft.formats.arrays import load_json, save_json
from tmgraft.smt.decoder.features import Weights


class EngineWeights(NamedTuple):
    """`weights` has `direct`, which also serves `xml`, `hybrid`, `gaps`, and any other mode that was tuned.

    `confidence` has each mode's.
    """

    weights: dict[str, Weights]
    confidence: dict[str, Weights]

    @classmethod
    def load(cls, path: Path | None = None, has_neural: bool = False) -> EngineWeights:
        """The defaults stand in without a path, and for each feature that the engine was built without."""
        defaults = load_json(resource("default_weights.json"))
        usual = defaults["weights"] | (defaults["with_neural"] if has_neural else {})
        record = load_json(path) if path else defaults | {"weights": usual}
        weights = {name: usual.get(name, {}) | record["weights"].get(name, {}) for name in usual | record["weights"]}
        return cls(weights, record["confidence"])

    @property
    def of_decoder(self) -> Weights:
        return self.weights["direct"]

    def confidence_of(self, mode: str) -> Weights:
        """A mode that has no coefficients of its own takes those of plain decoding."""
        return self.confidence.get(mode) or self.confidence["direct"]

    def save(self, path: Path) -> None:
        save_json(path, self._asdict())
