"""The folder in which an evaluation is kept."""

from pathlib import Path

from tmgraft.evaluation.bootstrap import Difference
from tmgraft.evaluation.metrics import METRICS, Statistics
from tmgraft.evaluation.plots import plot_bands
from tmgraft.evaluation.scores import Scores, measure_trial, score_by_band
from tmgraft.evaluation.tables import format_scores, write_tsv
from tmgraft.evaluation.trial import Trial, TrialSegment
from tmgraft.evaluation.words import fold_spaces
from tmgraft.formats.arrays import load_arrays, save_arrays
from tmgraft.formats.json_lines import read_json_lines, write_json_lines

PLOT = "scores.svg"
SCORES = "scores.json"
TRANSLATIONS = "translations.jsonl"
STATISTICS = "statistics"


def save_evaluation(trial: Trial, folder: Path) -> Scores:
    """Score a trial, and write its tables, its plot, its translations and the statistics of each segment."""
    statistics = measure_trial(trial)
    scores = score_by_band(trial, statistics)
    folder.mkdir(parents=True, exist_ok=True)
    write_json_lines(folder / SCORES, [scores._asdict()])
    write_json_lines(folder / TRANSLATIONS, (segment.as_json() for segment in trial.segments))
    (folder / "scores.txt").write_text(format_scores(scores), encoding="utf-8")
    (folder / PLOT).write_text(plot_bands(scores), encoding="utf-8")
    _write_tables(scores, folder)
    for name, texts in {"reference": trial.references, **{mode: trial.texts(mode) for mode in trial.modes}}.items():
        (folder / f"{name}.txt").write_text("".join(fold_spaces(text) + "\n" for text in texts), encoding="utf-8")
    for mode, measured in statistics.items():
        save_arrays(folder / STATISTICS / mode, measured)
    return scores


def load_scores(folder: Path) -> Scores:
    scores = Scores(**next(read_json_lines(folder / SCORES)))
    gains = {mode: {band: Difference(*gain) for band, gain in row.items()} for mode, row in scores.gains.items()}
    return scores._replace(gains=gains)


def load_segments(folder: Path) -> list[TrialSegment]:
    return [TrialSegment.from_json(record) for record in read_json_lines(folder / TRANSLATIONS)]


def load_statistics(folder: Path, mode: str) -> Statistics:
    return load_arrays(folder / STATISTICS / mode, METRICS)


def _write_tables(scores: Scores, folder: Path) -> None:
    rows = [
        [mode, band, size, *(scores.values[name][mode][band] for name in METRICS)]
        for mode in scores.values["bleu"]
        for band, size in scores.sizes.items()
    ]
    write_tsv(folder / "scores.tsv", ["mode", "band", "segments", *METRICS], rows)
    gains = [[mode, scores.baseline, band, *gain] for mode, row in scores.gains.items() for band, gain in row.items()]
    write_tsv(folder / "significance.tsv", ["mode", "baseline", "band", "bleu_gain", "low", "high", "p_value"], gains)
