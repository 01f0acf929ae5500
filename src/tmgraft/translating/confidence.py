"""A translation's expected 1 − TER, as a linear function of what is known about how it was made."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from tmgraft.smt.decoder.features import Weights
from tmgraft.text.types import Prepared, Restored, is_class_word
from tmgraft.translating.models import Models

Evidence = dict[str, float]
# The default coefficients weigh as much as this many segments, so a small dev set moves them little.
PRIOR_SEGMENTS = 3.0


def gather_evidence(
    models: Models, source: Prepared, words: Sequence[str], restored: Restored, score: float
) -> Evidence:
    known = models.decoder.tables[0].source_ids
    unknown = sum(word not in known and not is_class_word(word) for word in source.words)
    stored = sum(span.stop - span.start for span in restored.spans if span.origin != "smt")
    return {
        "constant": 1.0,
        "match": score / 100,
        "exact": float(score == 100),
        "length": math.log(len(source.words)) / 3,
        "unknown": unknown / len(source.words),
        "copied": sum(word in source.words for word in words) / max(len(words), 1),
        "from_memory": stored / max(len(restored.text), 1),
        "fluency": models.language_model.score(words) / (len(words) + 1) / 5,
    }


def confidence(coefficients: Mapping[str, Weights], mode: str, evidence: Evidence) -> float:
    """A segment with no words to translate has no evidence, and is certain."""
    weights = coefficients.get(mode) or coefficients["direct"]
    expected = sum(weights.get(name, 0.0) * value for name, value in evidence.items()) if evidence else 1.0
    return round(min(max(expected, 0.0), 1.0), 4)


def calibrate(evidence: Sequence[Evidence], quality: Sequence[float], prior: Weights) -> Weights:
    """Ridge regression towards the prior."""
    names = sorted({name for row in evidence for name in row} | set(prior))
    matrix = np.array([[row.get(name, 0.0) for name in names] for row in evidence]).reshape(-1, len(names))
    start = np.array([prior.get(name, 0.0) for name in names])
    normal = matrix.T @ matrix + PRIOR_SEGMENTS * np.eye(len(names))
    change = np.linalg.solve(normal, matrix.T @ (np.array(quality) - matrix @ start))
    return dict(zip(names, np.round(start + change, 5).tolist(), strict=True))
