"""The folder in which an evaluation is kept."""

from pathlib import Path

from tmgraft.core.files.inputs import check_writable
from tmgraft.evaluation.metrics import METRICS, Statistics
from tmgraft.evaluation.outputs import ScoredSegment, SystemOutputs
from tmgraft.evaluation.scores import Scores, measure_outputs, score_by_band
from tmgraft.evaluation.tables import format_scores, gain_frame, score_frame
from tmgraft.formats.arrays import load_arrays, save_arrays
from tmgraft.formats.json_lines import read_json_lines, write_json_lines
from tmgraft.formats.tsv import write_tsv
from tmgraft.smt.metrics.bootstrap import Difference
from tmgraft.smt.metrics.words import fold_spaces

PLOT = "scores.svg"
SCORES = "scores.json"
TRANSLATIONS = "translations.jsonl"
STATISTICS = "statistics"
TABLES = ("scores.txt", "scores.tsv", "significance.tsv")


def save_evaluation(outputs: SystemOutputs, folder: Path) -> Scores:
    """Score the outputs, and write the tables, the plot, the translations and the statistics of each segment."""
    from tmgraft.evaluation.plots import plot_bands  # slow to import, and only writing needs it

    statistics = measure_outputs(outputs)
    scores = score_by_band(outputs, statistics)
    folder.mkdir(parents=True, exist_ok=True)
    for name in (SCORES, TRANSLATIONS, PLOT, *TABLES, *(f"{name}.txt" for name in ("reference", *outputs.modes))):
        check_writable(folder / name)
    write_json_lines(folder / SCORES, [scores._asdict()])
    write_json_lines(folder / TRANSLATIONS, (segment.as_json() for segment in outputs.segments))
    (folder / "scores.txt").write_text(format_scores(scores), encoding="utf-8")
    (folder / PLOT).write_text(plot_bands(scores), encoding="utf-8")
    write_tsv(folder / "scores.tsv", score_frame(scores))
    write_tsv(folder / "significance.tsv", gain_frame(scores))
    for name, texts in {
        "reference": outputs.references,
        **{mode: outputs.texts(mode) for mode in outputs.modes},
    }.items():
        (folder / f"{name}.txt").write_text("".join(fold_spaces(text) + "\n" for text in texts), encoding="utf-8")
    for mode, measured in statistics.items():
        save_arrays(folder / STATISTICS / mode, measured)
    return scores


def load_scores(folder: Path) -> Scores:
    scores = Scores(**next(read_json_lines(folder / SCORES)))
    gains = {mode: {band: Difference(*gain) for band, gain in row.items()} for mode, row in scores.gains.items()}
    return scores._replace(gains=gains)


def load_segments(folder: Path) -> list[ScoredSegment]:
    return [ScoredSegment.from_json(record) for record in read_json_lines(folder / TRANSLATIONS)]


def load_statistics(folder: Path, mode: str) -> Statistics:
    return load_arrays(folder / STATISTICS / mode, METRICS)
