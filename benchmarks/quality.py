"""BLEU by match band beside the baselines, with bootstrap intervals, and how well confidence ranks.

python benchmarks/quality.py BUILD ../shared/corpora/office-en-fr [--split dev] [--out FOLDER]

The bands come from the corpus's `.fms` file. --out keeps each mode's text, for scoring with other tools.
"""

import argparse
from collections import Counter
from pathlib import Path

import numpy as np
from rapidfuzz import fuzz
from scipy.stats import spearmanr

from tmgraft import Engine
from tmgraft.formats.memories import read_memories
from tmgraft.smt.metrics.bleu import bleu, bleu_statistics
from tmgraft.smt.metrics.bootstrap import paired_bootstrap
from tmgraft.smt.metrics.ter import segment_ter
from tmgraft.smt.metrics.words import edit_words, scoring_words
from tmgraft.text.prepare import plain_text

BANDS = {"0-50": (0, 50), **{f"{n}-{n + 10}": (n, n + 10) for n in range(50, 100, 10)}, "100": (100, 101)}
BANDS |= {"70-99": (70, 100), "<100": (0, 100), "all": (0, 101)}
# A reference of more words than this, whose characters are more alike its source's than that, was left untranslated.
LEFT_WORDS, LEFT_ALIKE = 5, 88


class Yardstick:
    def __init__(self, engine: Engine, corpus: Path, split: str) -> None:
        self.language = engine.target_language
        units = read_memories([corpus / f"{split}.tmx.gz"], engine.source_language, self.language, Counter())
        self.sources = [unit.source for unit in units]
        self.references = lines(corpus / f"{split}.{self.language}")
        scores = np.array(lines(corpus / f"{split}.fms"), float)
        self.bands = {name: (low <= scores) & (scores < high) for name, (low, high) in BANDS.items()}

    def row(self, name: str, texts: list[str], wanted: np.ndarray | bool = True) -> np.ndarray:
        words = ([scoring_words(text, self.language) for text in side] for side in (texts, self.references))
        statistics = bleu_statistics(*words)
        print(
            f"| {name} |",
            " | ".join(f"{bleu(statistics[rows & wanted].sum(axis=0)):.1f}" for rows in self.bands.values()),
            "|",
        )
        return statistics


def lines(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").removesuffix("\n").split("\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--split", default="test")
    parser.add_argument("--out", type=Path)
    arguments = parser.parse_args()
    engine = Engine.load(arguments.build)
    yardstick = Yardstick(engine, arguments.corpus, arguments.split)
    print("| |", " | ".join(BANDS), "|")
    found = {mode: engine.translate(yardstick.sources, mode, fork=True) for mode in engine.modes}
    texts = {mode: [" ".join(one.text.split()) for one in translations] for mode, translations in found.items()}
    for mode, own in texts.items() if arguments.out else ():
        arguments.out.mkdir(parents=True, exist_ok=True)
        (arguments.out / f"{mode}.txt").write_text("".join(text + "\n" for text in own), encoding="utf-8")
    baselines = sorted(arguments.corpus.glob("baselines/*")) if arguments.split == "test" else []
    texts |= {f"baseline {path.stem}": lines(path) for path in baselines}
    statistics = {name: yardstick.row(name, own) for name, own in texts.items()}
    is_left = [
        fuzz.ratio(plain_text(source), reference) > LEFT_ALIKE and len(reference.split()) > LEFT_WORDS
        for source, reference in zip(yardstick.sources, yardstick.references, strict=True)
    ]
    print(f"without the {sum(is_left)} references that are nearly their source:")
    for name, own in texts.items():
        yardstick.row(name, own, np.logical_not(is_left))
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
