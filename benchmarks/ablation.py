"""What the parts of mode `hybrid` are worth, alone and together, and what tuning adds to its default weights.

python benchmarks/ablation.py --build BUILD CORPUS [--build ...]

held_out_sets.py says how to make each BUILD. A part is switched off by its weights; the others stay at their defaults.
"""

import argparse
from unittest.mock import patch

from held_out_sets import BANDS, HeldOut, add_builds, gains, levels

from tmgraft.modes.hybrid.agreement import AGREEMENT_FEATURES
from tmgraft.modes.hybrid.reliability import RELIABILITY_FEATURES
from tmgraft.modes.hybrid.rescoring import RESCORING_FEATURES
from tmgraft.modes.hybrid.support import SUPPORT_FEATURES
from tmgraft.modes.weights import EngineWeights

BARRED = -1000.0
PARTS = {
    "support": dict.fromkeys(SUPPORT_FEATURES, 0),
    "agreement": dict.fromkeys(AGREEMENT_FEATURES, 0),
    "patch": {"patch": BARRED},
    "reliability": dict.fromkeys(RELIABILITY_FEATURES, 0),
    "rescoring": dict.fromkeys(RESCORING_FEATURES, 0),
}
TOGETHER = [("agreement", "patch"), ("reliability", "rescoring"), tuple(PARTS)]


def column(held_out: HeldOut) -> dict[str, list[str]]:
    engine, defaults = held_out.engine, EngineWeights.load()
    tuned = engine.models.weights

    def measure(weights: EngineWeights) -> dict:
        engine.models.use_weights(weights)
        return held_out.statistics(held_out.units, "hybrid")

    whole = measure(defaults)
    cells = {"`hybrid` with the default weights": levels(whole)}
    for parts in [*zip(PARTS), *TOGETHER]:
        off = {feature: weight for part in parts for feature, weight in PARTS[part].items()}
        hybrid = {name: off.get(name.partition(".")[2], value) for name, value in defaults.weights["hybrid"].items()}
        without = measure(defaults._replace(weights=defaults.weights | {"hybrid": hybrid}))
        cells[f"without {', '.join(parts)}"] = gains(whole, without)
    with patch.dict(engine.settings["seeding"], token_matches=0):
        cells["without the further matches by word"] = gains(whole, measure(defaults))
    return cells | {"with the build's own weights": gains(whole, measure(tuned))}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add_builds(parser)
    sets = [HeldOut(*pair) for pair in parser.parse_args().build]
    columns = list(map(column, sets))
    print("| |", " | ".join(f"{one.name} {band}" for one in sets for band in BANDS), "|")
    for name in columns[0]:
        print(f"| {name} |", " | ".join(cell for cells in columns for cell in cells[name]), "|")


if __name__ == "__main__":
    main()
