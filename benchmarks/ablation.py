"""What the parts of mode `hybrid` are worth, and what they cost in CPU time for each segment.

python benchmarks/ablation.py --build BUILD CORPUS [--build ...] [--background BUILD CORPUS]

held_out_sets.py says how to make each BUILD; --background names the last one, made again with background text.
A part that is switched off by its weights is still worked out, and so shows no cost.
"""

import argparse
import os
from collections.abc import Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any
from unittest.mock import patch

from held_out_sets import BANDS, HeldOut, add_builds, gains, levels

from tmgraft.adaptation.gaps.filler import GapFiller
from tmgraft.drafting.models import Models
from tmgraft.drafting.weights import EngineWeights
from tmgraft.modes.hybrid import choice, mode
from tmgraft.modes.hybrid.agreement import AGREEMENT_FEATURES
from tmgraft.modes.hybrid.rescoring import RESCORING_FEATURES
from tmgraft.modes.hybrid.support import SUPPORT_FEATURES

BARRED = -1000.0
BY_WEIGHT = {
    "support": dict.fromkeys(SUPPORT_FEATURES, 0),
    "agreement": dict.fromkeys(AGREEMENT_FEATURES, 0),
    "the patch": {"patch": BARRED},
    "rescoring": {name: 0 for name in RESCORING_FEATURES if name != "length"},
}


def switches(models: Models) -> dict[str, AbstractContextManager[Any]]:
    unguessing = GapFiller(models.decoder, models.checker.model, models.output_stems, None)
    return {
        "the neural model": patch.dict(vars(models), neural=None),
        "guesses": patch.dict(vars(models), gaps=unguessing),
        "the preference for a close match": patch.object(mode, "CLOSE_BONUS", 0),
        "the choice of a sound draft": patch.multiple(choice, WORD_FAULT=0, GRAVE_FAULT=0),
    }


def measure(held_out: HeldOut, off: Mapping[str, float]) -> tuple[dict, float]:
    """BLEU's statistics with the default weights but those in `off`, and the CPU milliseconds for each segment."""
    models = held_out.engine.models
    defaults = EngineWeights.load(has_neural=models.neural is not None)
    hybrid = {name: off.get(name.partition(".")[2], value) for name, value in defaults.weights["hybrid"].items()}
    models.use_weights(defaults._replace(weights=defaults.weights | {"hybrid": hybrid}))
    start = sum(os.times()[:4])
    statistics = held_out.statistics(held_out.judging, "hybrid")
    return statistics, 1000 * (sum(os.times()[:4]) - start) / len(held_out.judging)


def column(held_out: HeldOut, background: HeldOut | None) -> dict[str, list[str]]:
    held_out.engine.warm_up()
    whole, cost = measure(held_out, {})
    cells = {"`hybrid`": [*levels(whole), f"{cost:.1f}"]}

    def changes(other: dict, milliseconds: float) -> list[str]:
        return [*gains(whole, other), f"{milliseconds - cost:+z.1f}"]

    for part, switch in switches(held_out.engine.models).items():
        with switch:
            cells[f"without {part}"] = changes(*measure(held_out, {}))
    for part, off in BY_WEIGHT.items():
        cells[f"without {part}"] = [*gains(whole, measure(held_out, off)[0]), ""]
    if background:
        background.engine.warm_up()
    return cells | {"with background text": changes(*measure(background, {})) if background else [""] * 3}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add_builds(parser)
    parser.add_argument("--background", nargs=2, type=Path, metavar=("BUILD", "CORPUS"))
    arguments = parser.parse_args()
    sets, background = [HeldOut(*pair) for pair in arguments.build], arguments.background
    columns = [column(one, HeldOut(*background) if background and one is sets[-1] else None) for one in sets]
    print("| |", " | ".join(f"{one.name} {band}" for one in sets for band in (*BANDS, "ms")), "|")
    for name in columns[0]:
        print(f"| {name} |", " | ".join(cell for cells in columns for cell in cells[name]), "|")


if __name__ == "__main__":
    main()
