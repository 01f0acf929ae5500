"""What our BLEU, chrF and TER cost beside sacrebleu's, and whether the scores agree.

python benchmarks/metrics.py TRANSLATIONS REFERENCES
"""

import sys
from collections.abc import Callable
from pathlib import Path
from time import process_time

from sacrebleu.metrics import BLEU, CHRF, TER

from tmgraft.evaluation.chrf import chrf, chrf_statistics
from tmgraft.smt.metrics.bleu import bleu, bleu_statistics
from tmgraft.smt.metrics.ter import ter_edits
from tmgraft.smt.metrics.words import edit_words, fold_typography, scoring_words


def our_bleu(texts: list[str], references: list[str]) -> float:
    words = ([scoring_words(text, "en") for text in side] for side in (texts, references))
    return float(bleu(bleu_statistics(*words).sum(axis=0)))


def our_chrf(texts: list[str], references: list[str]) -> float:
    return float(chrf(chrf_statistics(texts, references).sum(axis=0)))


def our_ter(texts: list[str], references: list[str]) -> float:
    given, wanted = ([edit_words(text, "en") for text in side] for side in (texts, references))
    return 100 * sum(map(ter_edits, given, wanted, strict=True)) / sum(map(len, wanted))


def timed(score: Callable[[], float]) -> str:
    start = process_time()
    return f"{score():.2f} in {process_time() - start:.2f} CPU s"


def main() -> None:
    texts, references = (
        list(map(fold_typography, Path(name).read_text(encoding="utf-8").removesuffix("\n").split("\n")))
        for name in sys.argv[1:3]
    )
    for ours, theirs in ((our_bleu, BLEU(lowercase=True)), (our_chrf, CHRF()), (our_ter, TER())):
        ours(texts[:10], references[:10])  # loads the kernels
        own = timed(lambda ours=ours: ours(texts, references))
        other = timed(lambda theirs=theirs: theirs.corpus_score(texts, [references]).score)
        print(f"{type(theirs).__name__}: ours {own}; sacrebleu {other}")


if __name__ == "__main__":
    main()
