"""Compare the variants of a sweep, each with the first that was scored on the same test set."""

from collections.abc import Mapping
from itertools import chain
from pathlib import Path

import pandas as pd

from tmgraft.evaluation.bands import ALL
from tmgraft.evaluation.files import load_scores, load_segments, load_statistics
from tmgraft.evaluation.metrics import METRICS
from tmgraft.evaluation.plots import plot_variants
from tmgraft.evaluation.tables import SIGNIFICANCE_NOTE, Table, format_difference, format_tables, score_frame
from tmgraft.formats.tsv import write_tsv
from tmgraft.smt.metrics.bootstrap import Difference, paired_bootstrap

TESTED_METRICS = ("bleu", "chrf", "ter")
# The columns of each tested metric, in the order of a `Difference`'s fields. A baseline has no values in them.
GAIN_COLUMNS = {
    metric: [f"{metric}_{part}" for part in ("gain", "low", "high", "p_value")] for metric in TESTED_METRICS
}
COLUMNS = ["variant", "mode", "segments", *METRICS, "baseline", *chain.from_iterable(GAIN_COLUMNS.values())]


def compare_variants(variants: Mapping[str, Path]) -> pd.DataFrame:
    """A row for each variant and mode, over all test segments. `variants` gives the folder of each evaluation."""
    baselines: dict[tuple[object, str], str] = {}
    rows = []
    for name, folder in variants.items():
        test_set = tuple((segment.source, segment.reference) for segment in load_segments(folder))
        scores = score_frame(load_scores(folder))
        for row in scores[scores["band"] == ALL].to_dict("records"):
            baseline = baselines.setdefault((test_set, row["mode"]), name)
            gains = {} if baseline == name else _gains(variants[baseline], folder, row["mode"])
            rows.append({**row, "variant": name, "baseline": baseline, **gains})
    return pd.DataFrame(rows, columns=COLUMNS)


def write_comparison(variants: Mapping[str, Path], folder: Path) -> None:
    results = compare_variants(variants)
    folder.mkdir(parents=True, exist_ok=True)
    write_tsv(folder / "comparison.tsv", results)
    notes = [
        "A gain is over the first variant with the same test set and mode. Lower TER is better.",
        SIGNIFICANCE_NOTE,
        *(f"{name} has no test segments." for name in variants if name not in set(results["variant"])),
    ]
    (folder / "comparison.txt").write_text("\n".join([format_tables([_table(results)]), *notes, ""]), encoding="utf-8")
    (folder / "comparison.svg").write_text(_plot(results), encoding="utf-8")


def _gains(baseline: Path, variant: Path, mode: str) -> dict[str, float]:
    before, after = load_statistics(baseline, mode), load_statistics(variant, mode)
    gains: dict[str, float] = {}
    for metric, columns in GAIN_COLUMNS.items():
        (gain,) = paired_bootstrap(METRICS[metric].score, before[metric], [after[metric]])
        gains |= dict(zip(columns, gain, strict=True))
    return gains


def _differences(results: pd.DataFrame, metric: str, label: str) -> dict[str, Difference]:
    """The gains of the rows that have one, by the column `label`, or by "index"."""
    gains = results.reset_index().set_index(label)[GAIN_COLUMNS[metric]].dropna()
    return {row[0]: Difference(*row[1:]) for row in gains.itertuples()}


def _table(results: pd.DataFrame) -> Table:
    header, columns = (
        ["variant", "mode", "segments"],
        [results["variant"], results["mode"], results["segments"].map(str)],
    )
    for metric in TESTED_METRICS:
        gains = pd.Series(_differences(results, metric, "index"), dtype=object).map(format_difference)
        header += [METRICS[metric].title, "gain"]
        columns += [results[metric].map("{:.1f}".format), gains.reindex(results.index, fill_value="")]
    return Table(header, list(map(list, zip(*columns, strict=True))))


def _plot(results: pd.DataFrame) -> str:
    variants = {str(name): rows for name, rows in results.groupby("variant", sort=False)}
    bleu = {name: dict(zip(rows["mode"], rows["bleu"], strict=True)) for name, rows in variants.items()}
    return plot_variants(bleu, {name: _differences(rows, "bleu", "mode") for name, rows in variants.items()})
