"""Fit resources/default_weights.json further, on several corpora at once.

python benchmarks/default_weights.py --build BUILD CORPUS [--build ...] [--keep direct] --out FILE

held_out_sets.py says how to make each BUILD. The fit is seeded. For each mode the script prints what the new weights
gain over the installed ones, on segments that neither was fitted on. --keep leaves a mode's weights as they are.
Builds with a neural model give the weights under `with_neural`, and builds without one the others.
"""

import argparse
import json
import logging
from pathlib import Path

from held_out_sets import HeldOut, add_builds, gains, levels

from tmgraft.core.parallel import available_cores
from tmgraft.core.paths import resource
from tmgraft.drafting.mode import TunableMode
from tmgraft.drafting.weights import EngineWeights
from tmgraft.engine.confidence import calibrate
from tmgraft.engine.tuning import TuningSettings, evidence_and_quality, rounds, tuning_tasks
from tmgraft.formats.arrays import load_json
from tmgraft.modes.registry import built_in_modes
from tmgraft.smt.decoder.features import Weights, weight_vector

# With a weaker pull the weights outgrow the decoder's beam.
SETTINGS = TuningSettings(rounds=2, regularisation=0.1)
DECIMALS = 2


def fitted_weights(sets: list[HeldOut], name: str, start: Weights) -> Weights:
    tasks = []
    for one in sets:
        translator = one.engine.translator(name, exclude=one.hidden)
        tasks += tuning_tasks(translator, translator.drafter, one.fitting)
    features = translator.drafter.features
    *_, (weights, _) = rounds(tasks, features, weight_vector(start, list(features)), SETTINGS, available_cores())
    return rounded(dict(zip(features, weights.tolist(), strict=True)))


def fitted_confidence(sets: list[HeldOut], name: str) -> Weights:
    """On the dev sets alone: whole documents, as jobs are, where held-out segments have kin in the memory."""
    evidence, quality = [], []
    for one in sets:
        more = evidence_and_quality(one.engine.translator(name, exclude=one.hidden), one.dev, available_cores())
        evidence, quality = evidence + more[0], quality + more[1]
    return rounded(calibrate(evidence, quality, {}))


def rounded(weights: Weights) -> Weights:
    return {name: round(value, DECIMALS) + 0 for name, value in weights.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add_builds(parser)
    parser.add_argument("--keep", action="append", default=[], metavar="MODE")
    parser.add_argument("--out", type=Path, required=True)
    arguments = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    sets = [HeldOut(*pair) for pair in arguments.build]
    has_neural = sets[0].engine.models.neural is not None
    installed = EngineWeights.load(has_neural=has_neural)
    weights = dict(installed.weights)

    def use(chosen: dict[str, Weights]) -> None:
        for one in sets:
            one.engine.models.use_weights(installed._replace(weights=chosen))

    for name in built_in_modes(()):
        if isinstance(sets[0].engine.load_mode(name), TunableMode) and name not in arguments.keep:
            use(weights)
            before = [one.statistics(one.judging, name) for one in sets]
            weights[name] = fitted_weights(sets, name, weights[name])
            use(weights)
            for one, old in zip(sets, before, strict=True):
                new = one.statistics(one.judging, name)
                print(name, one.name, "70-99 and <100:", *levels(new), "gains:", *gains(old, new), flush=True)
    use(weights)
    confidence = {name: fitted_confidence(sets, name) for name in built_in_modes(())}
    record = load_json(resource("default_weights.json")) | {"confidence": confidence}
    record["with_neural" if has_neural else "weights"]["hybrid"] = weights.pop("hybrid")
    record["weights"] |= weights
    arguments.out.write_text(json.dumps(record, indent=1) + "\n")


if __name__ == "__main__":
    main()
