"""Default weights, and the file in which an engine keeps its tuned ones."""

from pathlib import Path
from typing import NamedTuple

from tmgraft.core.paths import resource
from tmgraft.formats.arrays import load_json, save_json
from tmgraft.smt.decoder.features import Weights


class EngineWeights(NamedTuple):
    """`weights` has `direct`, which also serves `xml`, and `hybrid`. `confidence` has coefficients for each mode."""

    weights: dict[str, Weights]
    confidence: dict[str, Weights]

    @classmethod
    def load(cls, path: Path | None = None) -> "EngineWeights":
        """Without a path, the defaults."""
        record = load_json(path or resource("default_weights.json"))
        return cls(record["weights"], record["confidence"])

    def completed(self) -> "EngineWeights":
        """With the default weight for each feature that the engine was built without."""
        defaults = self.load().weights
        return self._replace(weights={mode: defaults[mode] | self.weights.get(mode, {}) for mode in defaults})

    @property
    def of_decoder(self) -> Weights:
        return self.weights["direct"]

    def confidence_of(self, mode: str) -> Weights:
        """A mode that has no coefficients of its own takes those of plain decoding."""
        return self.confidence.get(mode) or self.confidence["direct"]

    def save(self, path: Path) -> None:
        save_json(path, self._asdict())
