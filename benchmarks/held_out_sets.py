"""Large sets to fit and to judge settings on, without touching a test set.

They come from a build that held many segments out of training:

tmgraft build CORPUS/train.tmx.gz --source en --target fr --dev CORPUS/dev.tmx.gz --out BUILD \
    --set held_out.test=5000 --set held_out.largest_share=0.15
"""

import argparse
from collections import Counter
from pathlib import Path

import numpy as np

from tmgraft import Engine
from tmgraft.formats.arrays import load_json
from tmgraft.formats.memories import read_memories
from tmgraft.formats.segment import Unit
from tmgraft.memory.store import read_store
from tmgraft.smt.metrics.bleu import bleu, bleu_statistics
from tmgraft.smt.metrics.bootstrap import paired_bootstrap
from tmgraft.smt.metrics.words import scoring_words
from tmgraft.text.prepare import plain_text

BANDS = {"70-99": (70, 100), "<100": (0, 100)}


class HeldOut:
    """`fitting` is the dev set and half of the held-out segments, and `judging` the other half."""

    def __init__(self, build: Path, corpus: Path) -> None:
        self.name, self.engine = corpus.name, Engine.load(build)
        in_use = load_json(next(build.glob("results/published/*.json")))["folders"]
        folder = build / next(name for name in in_use if name.startswith("results/held_out/"))
        self.hidden = load_json(folder / "ids.json")
        self.units = [unit for _, unit in read_store(folder / "test.parquet")]
        languages = self.engine.source_language, self.engine.target_language
        self.dev = list(read_memories([corpus / "dev.tmx.gz"], *languages, Counter()))
        self.fitting, self.judging = self.dev + self.units[::2], self.units[1::2]

    def statistics(self, units: list[Unit], mode: str) -> dict[str, np.ndarray]:
        """BLEU's statistics for each band."""
        found = self.engine.translate([unit.source for unit in units], mode, exclude=self.hidden, fork=True)
        sides = [one.text for one in found], [plain_text(unit.target) for unit in units]
        rows = bleu_statistics(*([scoring_words(text, self.engine.target_language) for text in side] for side in sides))
        scores = np.array([one.fms for one in found])
        return {band: rows[(low <= scores) & (scores < high)] for band, (low, high) in BANDS.items()}


def add_builds(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--build", nargs=2, action="append", type=Path, required=True, metavar=("BUILD", "CORPUS"))


def levels(statistics: dict[str, np.ndarray]) -> list[str]:
    return [f"{bleu(rows.sum(axis=0)):.1f}" for rows in statistics.values()]


def gains(before: dict[str, np.ndarray], after: dict[str, np.ndarray]) -> list[str]:
    differences = (paired_bootstrap(bleu, before[band], [after[band]])[0] for band in BANDS)
    return [f"{one.value:+z.1f} [{one.low:z.1f}, {one.high:z.1f}]" for one in differences]
