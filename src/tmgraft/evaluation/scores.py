"""The scores of a test set's translations by metric, mode and band, and how surely the modes differ."""

from typing import NamedTuple

from tmgraft.evaluation.bands import band_rows
from tmgraft.evaluation.metrics import METRICS, Statistics, describe_settings, measure
from tmgraft.evaluation.outputs import SystemOutputs
from tmgraft.smt.metrics.bootstrap import Difference, paired_bootstrap

BASELINE_MODE = "direct"


class Scores(NamedTuple):
    """`values[metric][mode][band]`, and in `gains[mode][band]` each mode's BLEU less that of `baseline`."""

    sizes: dict[str, int]
    values: dict[str, dict[str, dict[str, float]]]
    baseline: str
    gains: dict[str, dict[str, Difference]]
    settings: str


def measure_outputs(outputs: SystemOutputs) -> dict[str, Statistics]:
    return measure({mode: outputs.texts(mode) for mode in outputs.modes}, outputs.references, outputs.language)


def score_by_band(outputs: SystemOutputs, statistics: dict[str, Statistics]) -> Scores:
    bands = band_rows([segment.fms for segment in outputs.segments])
    values = {
        name: {
            mode: {band: float(metric.score(measured[name][rows].sum(axis=0))) for band, rows in bands.items()}
            for mode, measured in statistics.items()
        }
        for name, metric in METRICS.items()
    }
    baseline = BASELINE_MODE if BASELINE_MODE in statistics else next(iter(statistics), "")
    gains: dict[str, dict[str, Difference]] = {mode: {} for mode in statistics if mode != baseline}
    for band, rows in bands.items():
        base, *others = (statistics[mode]["bleu"][rows] for mode in (baseline, *gains))
        for mode, gain in zip(gains, paired_bootstrap(METRICS["bleu"].score, base, others), strict=True):
            gains[mode][band] = gain
    sizes = {band: len(rows) for band, rows in bands.items()}
    return Scores(sizes, values, baseline, gains, describe_settings(outputs.language))
