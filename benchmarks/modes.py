"""Modes `patterns` and `stsg` beside the others, and what whole-segment matches do for `hybrid`.

    python benchmarks/modes.py BUILD ../shared/corpora/office-en-fr/test.tmx.gz

BUILD needs those branches on. Speeds are for one thread, without loading. The build's own
`results/pattern_coverage.tsv` has the uncovered words, and `delivery.py` measures tags and placeholders.
"""

from time import process_time
from unittest.mock import patch

from delivery import engine_and_test

from tmgraft import Engine
from tmgraft.formats.segment import Unit
from tmgraft.smt.metrics.bleu import bleu, bleu_statistics
from tmgraft.smt.metrics.words import scoring_words
from tmgraft.text.prepare import plain_text


def measure(engine: Engine, test: list[Unit], mode: str, name: str) -> None:
    sources, language = [unit.source for unit in test], engine.target_language
    engine.translate(sources[:20], mode, threads=1)
    started = process_time()
    translations = engine.translate(sources, mode, threads=1)
    speed = len(test) / (process_time() - started)
    outputs = [scoring_words(translation.text, language) for translation in translations]
    references = [scoring_words(plain_text(unit.target), language) for unit in test]
    score = float(bleu(bleu_statistics(outputs, references).sum(axis=0)))
    print(f"{name:36}{score:8.2f}{speed:12.0f}{sum(bool(one.error) for one in translations):8}", flush=True)


def main() -> None:
    engine, test = engine_and_test(__doc__)
    print(f"{'mode':36}{'BLEU':>8}{'per CPU s':>12}{'failed':>8}")
    for mode in [mode for mode in ("tm", "direct", "stsg", "patterns", "hybrid") if mode in engine.modes]:
        measure(engine, test, mode, mode)
    with patch.object(engine.models.adapter, "adapt", return_value=None):
        measure(engine, test, "hybrid", "hybrid, no whole-segment patterns")


if __name__ == "__main__":
    main()
