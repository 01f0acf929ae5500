"""What the demo prints about its engine: translations of held-out messages, and the scores with their uncertainty."""

import textwrap
from pathlib import Path

from tmgraft.build.history import History
from tmgraft.build.layout import RESULTS
from tmgraft.build.records import ARRAYS
from tmgraft.engine.engine import Engine
from tmgraft.evaluation.bands import ALL
from tmgraft.evaluation.files import load_scores, load_segments
from tmgraft.formats.arrays import load_arrays

SAMPLE_BANDS, SAMPLE_WORDS = ((90, 100), (80, 90), (70, 80), (50, 70)), range(5, 11)
SHOWN_MODES = {"tm": "the best match, unchanged", "direct": "statistical MT alone", "hybrid": "tmgraft"}
COLUMNS = (("bleu", "70-99"), ("bleu", ALL), ("chrf", "70-99"), ("chrf", ALL))
WIDTH = 100


def samples(folder: Path) -> str:
    """Show the first test segment of each band that has a sentence's length. Their order is that of their hashes."""
    scored = [one for one in load_segments(folder / RESULTS / "scores") if len(one.source.split()) in SAMPLE_WORDS]
    chosen = [next(one for one in scored if low <= one.fms < high) for low, high in SAMPLE_BANDS]
    held_out = load_arrays(folder / str(History.at(folder).builds[-1].record), ARRAYS)["held_out"].tolist()
    drafts = Engine.load(folder).translate([one.source for one in chosen], exclude=held_out)
    rule = (
        "These messages were hidden from the engine. Each is the first test message of "
        f"{SAMPLE_WORDS[0]} to {SAMPLE_WORDS[-1]} words in its band of match scores, whether its draft is good or not."
    )
    lines = [textwrap.fill(rule, WIDTH)]
    for one, draft in zip(chosen, drafts, strict=True):
        match = draft.match or {"source": "", "target": ""}
        rows = {
            "input": one.source,
            f"{draft.fms:.0f}% match": match["source"],
            "": match["target"],
            "tmgraft": draft.translation,
            "translator": one.reference,
        }
        lines += ["", *(f"  {label:<12}{text}" for label, text in rows.items())]
    return "\n".join([*lines, ""])


def score_summary(folder: Path) -> str:
    scores = load_scores(folder / RESULTS / "scores")
    lines = [f"{'':<28}{'BLEU':>22}{'chrF':>22}", f"{'':<28}" + f"{'70-99% matches':>16}{'all':>6}" * 2]
    for mode, name in SHOWN_MODES.items():
        cells = (f"{scores.values[metric][mode][band]:>{6 if band == ALL else 16}.1f}" for metric, band in COLUMNS)
        lines.append(f"  {name:<26}{''.join(cells)}")
    gain = scores.gains["hybrid"][ALL]
    verdict = (
        f"On all {scores.sizes[ALL]} hidden messages, tmgraft differs from statistical MT alone "
        f"by {gain.value:+.1f} BLEU, and the 95% interval is {gain.low:+.1f} to {gain.high:+.1f}."
    )
    if not gain.is_significant:
        verdict += " This test cannot tell the two apart. docs/results.md has larger memories, on which it can."
    return "\n".join([*lines, "", textwrap.fill(verdict, WIDTH), ""])
