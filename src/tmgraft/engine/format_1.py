"""Read an engine of format 1 as one of today's format. Its files are not changed.

Format 1 held no token rules and no transducers for values. Those that its models were trained with are in
`data/format-1/`, and must never be edited.
"""

from pathlib import Path

from tmgraft.drafting.weights import EngineWeights
from tmgraft.formats.arrays import load_arrays, load_json
from tmgraft.smt.decoder.features import Weights
from tmgraft.text.restore import Restorer
from tmgraft.text.rules import read_rules
from tmgraft.transducers.cascade.cascade import Cascade

RULES = Path(__file__).with_name("data") / "format-1"
CONVENTIONS_FILE = "habits.json"


def is_format_1(text_folder: Path) -> bool:
    return (text_folder / CONVENTIONS_FILE).exists()


def load_restorer(text_folder: Path) -> Restorer:
    conventions = load_json(text_folder / CONVENTIONS_FILE)
    rules = {
        side: read_rules(conventions[side], RULES / "languages.json", RULES / "protected_patterns.tsv")._asdict()
        for side in ("source", "target")
    }
    case_weights = load_arrays(text_folder, ["case"])["case"]
    return Restorer(conventions | {"token_rules": rules, "abbreviations": []}, case_weights)


def value_cascade(restorer: Restorer) -> Cascade:
    from tmgraft.transducers.cascade.assembly import (  # no later format needs these
        VALUE_STAGES,
        Shipped,
        assemble_cascade,
    )

    languages = restorer.conventions["source"], restorer.conventions["target"]
    shipped = Shipped(RULES / "transducers", restorer.source, restorer.target)
    return assemble_cascade(*languages, stages=VALUE_STAGES, shipped=shipped)


def migrate_weights(weights: EngineWeights) -> EngineWeights:
    """Weights of features that no longer exist are simply never looked up. A renamed one replaces its default."""
    return EngineWeights(*({mode: _renamed(named) for mode, named in part.items()} for part in weights))


def _renamed(weights: Weights) -> Weights:
    old = {name: value for name, value in weights.items() if "likeness" in name}
    kept = {name: value for name, value in weights.items() if name not in old}
    return kept | {name.replace("likeness", "similarity"): value for name, value in old.items()}
