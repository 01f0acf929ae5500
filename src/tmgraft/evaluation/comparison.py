"""Compare the variants of a sweep, each with the first that was scored on the same test set."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from tmgraft.evaluation.bands import ALL
from tmgraft.evaluation.bootstrap import Difference, paired_bootstrap
from tmgraft.evaluation.files import load_scores, load_segments, load_statistics
from tmgraft.evaluation.metrics import METRICS
from tmgraft.evaluation.plots import plot_variants
from tmgraft.evaluation.tables import SIGNIFICANCE_NOTE, Table, format_difference, format_tables, write_tsv

TESTED_METRICS = ("bleu", "chrf", "ter")


class Result(NamedTuple):
    """One mode of one variant, over all test segments. A baseline has no `gains`."""

    variant: str
    mode: str
    segments: int
    scores: dict[str, float]
    baseline: str
    gains: dict[str, Difference]


def compare_variants(variants: Mapping[str, Path]) -> Iterator[Result]:
    """`variants` gives the folder of each variant's evaluation."""
    baselines: dict[tuple[object, str], str] = {}
    for name, folder in variants.items():
        scores = load_scores(folder)
        test_set = tuple((segment.source, segment.reference) for segment in load_segments(folder))
        for mode in scores.values["bleu"]:
            baseline = baselines.setdefault((test_set, mode), name)
            gains = {} if baseline == name else _gains(variants[baseline], folder, mode)
            overall = {metric: by_mode[mode][ALL] for metric, by_mode in scores.values.items()}
            yield Result(name, mode, len(test_set), overall, baseline, gains)


def write_comparison(variants: Mapping[str, Path], folder: Path) -> None:
    results = list(compare_variants(variants))
    folder.mkdir(parents=True, exist_ok=True)
    tested = [f"{metric}_{part}" for metric in TESTED_METRICS for part in ("gain", "low", "high", "p_value")]
    header = ["variant", "mode", "segments", *METRICS, "baseline", *tested]
    write_tsv(folder / "comparison.tsv", header, map(_record, results))
    unscored = [name for name in variants if all(result.variant != name for result in results)]
    notes = [
        "A gain is over the first variant with the same test set and mode. Lower TER is better.",
        SIGNIFICANCE_NOTE,
        *(f"{name} has no test segments." for name in unscored),
    ]
    (folder / "comparison.txt").write_text("\n".join([format_tables([_table(results)]), *notes, ""]), encoding="utf-8")
    (folder / "comparison.svg").write_text(_plot(results), encoding="utf-8")


def _gains(baseline: Path, variant: Path, mode: str) -> dict[str, Difference]:
    before, after = load_statistics(baseline, mode), load_statistics(variant, mode)
    return {name: paired_bootstrap(METRICS[name].score, before[name], [after[name]])[0] for name in TESTED_METRICS}


def _record(result: Result) -> list[str | float]:
    gains = [part for metric in TESTED_METRICS for part in result.gains.get(metric) or [""] * len(Difference._fields)]
    return [result.variant, result.mode, result.segments, *result.scores.values(), result.baseline, *gains]


def _table(results: list[Result]) -> Table:
    table = Table(["variant", "mode", "segments"], [[one.variant, one.mode, str(one.segments)] for one in results])
    for metric in TESTED_METRICS:
        table.header.extend([METRICS[metric].title, "gain"])
        for row, result in zip(table.rows, results, strict=True):
            row += [f"{result.scores[metric]:.1f}", format_difference(result.gains[metric]) if result.gains else ""]
    return table


def _plot(results: list[Result]) -> str:
    bleu: dict[str, dict[str, float]] = {result.variant: {} for result in results}
    gains: dict[str, dict[str, Difference]] = {result.variant: {} for result in results}
    for result in results:
        bleu[result.variant][result.mode] = result.scores["bleu"]
        if result.gains:
            gains[result.variant][result.mode] = result.gains["bleu"]
    return plot_variants(bleu, gains)
