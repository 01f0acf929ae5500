"""Lattice and 1-best input side by side, on the Fisher Spanish-English dev set.

    python benchmarks/lattices.py ../shared/gold/fisher

The engine is trained on the CALLHOME pairs, and has the weights of config/speech.yaml. BLEU is lowercased, without
punctuation, against four references. The acoustic weight is chosen on the first lattices, and the scores are those of
the others.
"""

import argparse
import gzip
import re
from pathlib import Path
from time import process_time

import yaml
from sacrebleu.metrics import BLEU

from tmgraft.core.files.sources import file_source
from tmgraft.core.paths import project_root
from tmgraft.formats.models.corpus import Corpus
from tmgraft.formats.models.plf import Lattice, read_lattices
from tmgraft.formats.segment import Segment
from tmgraft.modes.patterns.labelling import find_slots
from tmgraft.modes.patterns.train import filler_words, learn_cascade, train_patterns
from tmgraft.modes.patterns.translator import PatternTranslator
from tmgraft.smt.alignment.directions import align_direction
from tmgraft.smt.alignment.settings import AlignmentSettings
from tmgraft.smt.alignment.symmetrise import symmetrise
from tmgraft.smt.language_model.estimate import estimate_language_model
from tmgraft.smt.phrases.train import train_phrases
from tmgraft.text.prepare import Preparer
from tmgraft.text.types import is_class_word
from tmgraft.transducers.chart.settings import PatternSearch

CHOOSING_LATTICES = 800
ACOUSTIC_WEIGHTS = (0.5, 1.0, 2.0, 4.0)
LONGEST_PAIR = 80
SPANISH = Preparer("es")


def read_lines(path: Path) -> list[str]:
    """The English files hold stray carriage returns, so only a line feed ends a line."""
    return gzip.decompress(path.read_bytes()).decode().removesuffix("\n").split("\n")


def bare_words(line: str) -> list[str]:
    return re.findall(r"\w+(?:'\w+)*", re.sub("[´’]", "'", line.lower()))


def train(folder: Path) -> PatternTranslator:
    sources = [SPANISH.prepare(Segment(line)).words for line in read_lines(folder / "callhome_train.oracle.es.gz")]
    targets = map(bare_words, read_lines(folder / "callhome_train.en.gz"))
    pairs = [pair for pair in zip(sources, targets, strict=True) if all(0 < len(side) <= LONGEST_PAIR for side in pair)]
    corpus, settings = Corpus.from_words(*zip(*pairs, strict=True)), AlignmentSettings()
    forward, backward = align_direction(corpus, "forward", settings), align_direction(corpus, "backward", settings)
    aligned = symmetrise(corpus, forward, backward)
    cascade = learn_cascade(aligned, "es", "en")
    model = train_patterns(aligned, cascade, find_slots(aligned, cascade), filler_words("es"))
    search = yaml.safe_load((project_root() / "config" / "speech.yaml").read_bytes())["patterns"]["search"]
    models = estimate_language_model(aligned.target), train_phrases(aligned)
    return PatternTranslator(model, *models, PatternSearch(**search))


def translate(translator: PatternTranslator, item: str | Lattice, acoustic_weight: float) -> str:
    if isinstance(item, str):
        draft = translator.translate(SPANISH.prepare(Segment(item)))
    else:
        draft = translator.translate_lattice(item, SPANISH, acoustic_weight).draft
    return " ".join(bare_words(" ".join(word for word in draft.words if not is_class_word(word))))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    translator = train(folder)
    references = [
        [" ".join(bare_words(line)) for line in read_lines(folder / f"fisher_dev.en.{n}.gz")] for n in range(4)
    ]
    lattices = read_lattices(file_source(folder / "fisher_dev.plf.es.gz"))

    def measure(items: list[str] | list[Lattice], rows: slice, weight: float) -> tuple[float, float]:
        started = process_time()
        outputs = [translate(translator, item, weight) for item in items[rows]]
        speed = len(outputs) / (process_time() - started)
        return BLEU(tokenize="none").corpus_score(outputs, [lines[rows] for lines in references]).score, speed

    weight = max(ACOUSTIC_WEIGHTS, key=lambda weight: measure(lattices, slice(CHOOSING_LATTICES), weight)[0])
    print(f"acoustic weight {weight}; {len(lattices) - CHOOSING_LATTICES} utterances scored")
    print(f"{'input':12}{'BLEU':>8}{'per CPU s':>12}")
    one_best, oracle = (read_lines(folder / f"fisher_dev.{name}.es.gz") for name in ("asr", "oracle"))
    for name, items in (("1-best", one_best), ("lattice", lattices), ("oracle path", oracle)):
        score, speed = measure(items, slice(CHOOSING_LATTICES, None), weight)
        print(f"{name:12}{score:8.2f}{speed:12.0f}")


if __name__ == "__main__":
    main()
