"""Plots as SVG, with the same bytes for the same scores."""

import io
from collections.abc import Mapping
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tmgraft.evaluation.bands import SINGLE_BANDS
from tmgraft.evaluation.metrics import METRICS
from tmgraft.evaluation.scores import Scores
from tmgraft.smt.metrics.bootstrap import Difference

STYLE: Any = {
    "svg.hashsalt": "tmgraft",
    "svg.fonttype": "none",
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titleweight": "bold",
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.axisbelow": True,
    "grid.color": "#e4e4e4",
    "legend.frameon": False,
}
# Okabe and Ito's colours, which colour-blind readers can tell apart, each with a marker of its own.
MODE_STYLES = {
    "tm": ("#009e73", "s"),
    "direct": ("#0072b2", "o"),
    "xml": ("#e69f00", "^"),
    "hybrid": ("#d55e00", "D"),
    "stsg": ("#cc79a7", "v"),
    "patterns": ("#56b4e9", "P"),
    "nmt": ("#000000", "*"),
}
OTHER_STYLE = ("#555555", "X")
PLOTTED_METRICS = ("bleu", "meteor", "chrf", "ter", "inverse_f", "nist")
ROW_INCHES = 0.16


@matplotlib.rc_context(STYLE)
def plot_bands(scores: Scores) -> str:
    """Figure 4 of the 2010 paper: a panel for each metric, with a line for each mode across the match bands."""
    bands = [band for band in scores.sizes if band in SINGLE_BANDS]
    figure = Figure(figsize=(12, 6.8))
    panels = figure.subplots(
        2, 3, gridspec_kw={"left": 0.04, "right": 0.99, "top": 0.89, "bottom": 0.11, "hspace": 0.4}
    )
    for axes, name in zip(panels.flat, PLOTTED_METRICS, strict=True):
        for mode, by_band in scores.values[name].items():
            colour, marker = MODE_STYLES.get(mode, OTHER_STYLE)
            axes.plot([by_band[band] for band in bands], color=colour, marker=marker, markersize=5, label=mode)
        axes.set_xticks(range(len(bands)), [f"{band}\n({scores.sizes[band]})" for band in bands], fontsize=8)
        axes.set_ylim(bottom=0)
        axes.set_title(METRICS[name].heading)
        axes.grid(axis="y")
    figure.supxlabel("fuzzy-match score, % (segments)", fontsize=10)
    _add_legend(figure, panels[0, 0])
    return _as_svg(figure)


@matplotlib.rc_context(STYLE)
def plot_variants(bleu: Mapping[str, Mapping[str, float]], gains: Mapping[str, Mapping[str, Difference]]) -> str:
    """Each variant's BLEU in each mode, and its gain with a 95% interval. Variants without gains are baselines."""
    modes = list(dict.fromkeys(mode for by_mode in bleu.values() for mode in by_mode))
    figure = Figure(figsize=(11, 1.6 + ROW_INCHES * (len(modes) + 1) * len(bleu)), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    for rank, mode in enumerate(modes, start=1):
        colour, marker = MODE_STYLES.get(mode, OTHER_STYLE)
        rows = {name: row - 0.5 + rank / (len(modes) + 1) for row, name in enumerate(bleu) if mode in bleu[name]}
        left.plot([bleu[name][mode] for name in rows], list(rows.values()), marker, color=colour, label=mode)
        for name, height in rows.items():
            if gain := gains[name].get(mode):
                right.plot([gain.low, gain.high], [height, height], color=colour)
                right.plot(gain.value, height, marker, color=colour, mfc=colour if gain.is_significant else "white")
    for row, name in enumerate(bleu):
        for axes in (left, right):
            axes.axhspan(row - 0.5, row + 0.5, color="#f4f4f4" if row % 2 else "white", zorder=0)
        if not gains[name]:
            right.annotate("baseline", (0, row), (5, 0), textcoords="offset points", va="center", color="#555555")
    left.set_yticks(range(len(bleu)), [name.replace(",", ",\n") for name in bleu])
    left.set_ylim(max(len(bleu), 1) - 0.5, -0.5)
    left.set_title("BLEU")
    left.grid(axis="x")
    right.axvline(0, color="#555555", linewidth=0.8)
    right.set_title("Gain with its 95% interval (filled: significant)")
    _add_legend(figure, left)
    return _as_svg(figure)


def _add_legend(figure: Figure, axes: Axes) -> None:
    handles, labels = axes.get_legend_handles_labels()
    if labels:
        figure.legend(handles, labels, loc="outside upper center", ncols=len(labels), fontsize=10)


def _as_svg(figure: Figure) -> str:
    text = io.StringIO()
    figure.savefig(text, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    return text.getvalue()
