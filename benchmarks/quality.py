"""BLEU by match band beside the baselines, with bootstrap intervals; how well confidence ranks; and ablations.

python benchmarks/quality.py BUILD ../shared/corpora/office-en-fr [--split dev] [--ablate] [--out FOLDER]

The bands come from the corpus's `.fms` file. --out keeps each mode's text, for scoring with other tools.
`--split held-out` takes the test segments that the build held out of its memory.
"""

import argparse
from collections import Counter
from pathlib import Path

import numpy as np
from scipy.stats import spearmanr

from tmgraft import Engine
from tmgraft.evaluation.bleu import bleu, bleu_statistics
from tmgraft.evaluation.bootstrap import paired_bootstrap
from tmgraft.evaluation.files import load_segments
from tmgraft.evaluation.ter import segment_ter
from tmgraft.evaluation.words import edit_words, scoring_words
from tmgraft.formats.arrays import load_json
from tmgraft.formats.memories import read_memories
from tmgraft.memory.store import read_store
from tmgraft.seeding.agreement import AGREEMENT_FEATURES
from tmgraft.seeding.hybrid import HYBRID_FEATURES
from tmgraft.seeding.rescoring import RESCORING_FEATURES
from tmgraft.smt.decoder.features import weight_vector
from tmgraft.translating.weights import EngineWeights

BANDS = {"0-50": (0, 50), **{f"{n}-{n + 10}": (n, n + 10) for n in range(50, 100, 10)}, "100": (100, 101)}
BANDS |= {"70-99": (70, 100), "<100": (0, 100), "all": (0, 101)}
BARRED = -1000.0
# The weights that switch each part off.
ABLATIONS = {
    "fragments beyond the table": {"fragment": BARRED},
    "support from near pairs": dict.fromkeys(
        ["supported", "strongly_supported", "contradicted", "context", "local_phrase"], 0
    ),
    "sub-tree feature": {"sub_tree": 0},
    "n-gram agreement": dict.fromkeys(AGREEMENT_FEATURES, 0),
    "xml candidate": {"graft": BARRED},
    "patch candidate": {"patch": BARRED},
    "count and link features": dict.fromkeys(["seen_once", "unlinked_source", "unlinked_target"], 0),
    "rescoring": dict.fromkeys(RESCORING_FEATURES, 0),
}


class Yardstick:
    def __init__(self, engine: Engine, corpus: Path, split: str) -> None:
        self.engine, self.language, self.hidden = engine, engine.target_language, []
        if split == "held-out":
            results, data = engine.folder.parents[3], engine.manifest["data"]
            folder = max(results.glob(f"held_out/{data}/*"), key=lambda one: (one / "ids.json").stat().st_mtime)
            self.hidden, scored = load_json(folder / "ids.json"), load_segments(results / "scores")
            self.sources = [unit.source for _, unit in read_store(folder / "test.parquet")]
            self.references, scores = [one.reference for one in scored], np.array([one.fms for one in scored])
        else:
            units = read_memories([corpus / f"{split}.tmx.gz"], engine.source_language, self.language, Counter())
            self.sources = [unit.source for unit in units]
            self.references = lines(corpus / f"{split}.{self.language}")
            scores = np.array(lines(corpus / f"{split}.fms"), float)
        self.bands = {name: (low <= scores) & (scores < high) for name, (low, high) in BANDS.items()}

    def row(self, name: str, texts: list[str]) -> np.ndarray:
        words = ([scoring_words(text, self.language) for text in side] for side in (texts, self.references))
        statistics = bleu_statistics(*words)
        print(
            f"| {name} |", " | ".join(f"{bleu(statistics[rows].sum(axis=0)):.1f}" for rows in self.bands.values()), "|"
        )
        return statistics

    def hybrid_row(self, name: str) -> None:
        self.row(
            name,
            [found.text for found in self.engine.translate(self.sources, "hybrid", exclude=self.hidden, fork=True)],
        )


def lines(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").removesuffix("\n").split("\n")


def ablate(yardstick: Yardstick) -> None:
    """Each part is switched off in turn; the other weights stay as they were tuned."""
    models, seeding = yardstick.engine.models, yardstick.engine.settings["seeding"]
    tuned = models.weights.weights["hybrid"]
    for part, off in ABLATIONS.items():
        weights = {name: off.get(name.partition(".")[2], value) for name, value in tuned.items()}
        models.hybrid_weights = weight_vector(weights, HYBRID_FEATURES)
        yardstick.hybrid_row(f"without {part}")
    models.hybrid_weights = weight_vector(EngineWeights.load().weights["hybrid"], HYBRID_FEATURES)
    yardstick.hybrid_row("without tuning")
    models.hybrid_weights, seeding["token_matches"] = weight_vector(tuned, HYBRID_FEATURES), 0
    yardstick.hybrid_row("without the further matches by word")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--split", default="test")
    parser.add_argument("--ablate", action="store_true")
    parser.add_argument("--out", type=Path)
    arguments = parser.parse_args()
    engine = Engine.load(arguments.build)
    yardstick = Yardstick(engine, arguments.corpus, arguments.split)
    print("| |", " | ".join(BANDS), "|")
    if arguments.ablate:
        yardstick.hybrid_row("hybrid")
        ablate(yardstick)
        return
    found = {mode: engine.translate(yardstick.sources, mode, exclude=yardstick.hidden) for mode in engine.modes}
    texts = {mode: [" ".join(one.text.split()) for one in translations] for mode, translations in found.items()}
    for mode, own in texts.items() if arguments.out else ():
        (arguments.out / f"{mode}.txt").write_text("".join(text + "\n" for text in own), encoding="utf-8")
    baselines = sorted(arguments.corpus.glob("baselines/*")) if arguments.split == "test" else []
    texts |= {f"baseline {path.stem}": lines(path) for path in baselines}
    statistics = {name: yardstick.row(name, own) for name, own in texts.items()}
    for name in [name for name in statistics if name.startswith("baseline") or name == "direct"]:
        gains = {
            band: paired_bootstrap(bleu, statistics[name][rows], [statistics["hybrid"][rows]])[0]
            for band, rows in list(yardstick.bands.items())[-3:]
        }
        print(
            f"hybrid - {name}:",
            "; ".join(f"{band} {d.value:+.1f} [{d.low:+.1f}, {d.high:+.1f}]" for band, d in gains.items()),
        )
    pairs = zip(texts["hybrid"], yardstick.references, strict=True)
    quality = [-segment_ter(*(edit_words(text, yardstick.language) for text in pair)) for pair in pairs]
    for name in ("confidence", "fms"):
        values = [getattr(one, name) for one in found["hybrid"]]
        print(f"Spearman of {name} with -TER: {spearmanr(values, quality)[0]:.3f}")


if __name__ == "__main__":
    main()
