"""Whether the default mode's drafts can be trusted: empty ones, lost negations, warnings, and calibration.

python benchmarks/trust.py BUILD ../shared/corpora/office-en-fr

Negations are counted by patterns of this script's own, so that the engine does not mark its own work.
"""

import argparse
import re
from collections import Counter
from pathlib import Path

import numpy as np
from quality import Yardstick

from tmgraft import Engine
from tmgraft.smt.metrics.ter import segment_ter
from tmgraft.smt.metrics.words import edit_words

NEGATION = {
    "en": r"\b(not|cannot|no|never|nothing)\b|n['’]t\b",
    "de": r"\b(nicht|nichts|kein\w*|nie|niemals|ohne)\b",
    "fr": r"\b(ne|pas|non|sans|aucune?|jamais|rien|impossible)\b|\bn['’]",
}
THRESHOLDS = (0.4, 0.6, 0.8)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("corpus", type=Path)
    arguments = parser.parse_args()
    engine = Engine.load(arguments.build)
    test, language = Yardstick(engine, arguments.corpus, "test"), engine.target_language
    found = engine.translate(test.sources, fork=True)
    kinds = [{warning.kind for warning in one.warnings} for one in found]
    worded = [one for one, source in zip(found, test.sources, strict=True) if any(map(str.isalpha, source.text))]
    print("without words:", sum(not any(map(str.isalnum, one.text)) for one in worded), "of", len(worded))
    print(
        f"with a warning: {sum(map(bool, kinds))} of {len(found)};",
        dict(Counter(kind for own in kinds for kind in own)),
    )

    def is_negated(text: str, code: str) -> bool:
        return bool(re.search(NEGATION[code], text, re.IGNORECASE))

    negated = [
        n
        for n, text in enumerate(test.references)
        if is_negated(text, language) and is_negated(test.sources[n].text, "en")
    ]
    lost = [n for n in negated if not is_negated(found[n].text, language)]
    print(f"negated in source and reference: {len(negated)}; not in the draft: {len(lost)}")
    for n in lost:
        print(f"  {sorted(kinds[n])} {test.sources[n].text} → {found[n].text}")

    pairs = zip((one.text for one in found), test.references, strict=True)
    real = np.array([1 - min(segment_ter(*(edit_words(text, language) for text in pair)), 1) for pair in pairs])
    predicted = np.array([one.confidence for one in found])
    deciles = np.array_split(np.argsort(predicted, kind="stable"), 10)
    for name, values in (("predicted", predicted), ("real", real)):
        print(f"| {name} |", " | ".join(f"{values[rows].mean():.2f}" for rows in deciles), "|")
    words = np.array([len(source.text.split()) for source in test.sources])
    for least in (0, *THRESHOLDS):
        filled = predicted >= least
        print(
            f"| {least} | {filled.mean():.0%} | {words[filled].sum() / words.sum():.0%} | {real[filled].mean():.2f} |"
        )


if __name__ == "__main__":
    main()
