"""How many true pairs the sentence aligner finds in two documents that are made from a line-parallel test set.

python benchmarks/sentence_alignment.py ../shared/corpora/office-en-fr/test.{en,fr}

Only lines that are one sentence on both sides are used, and each side then loses one line in twenty.
"""

import random
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from quality import lines

from tmgraft.text.sentences import sentences_of
from tmgraft.treebank.documents import align_documents

LOST = 0.05


def main() -> None:
    paths, chance = list(map(Path, sys.argv[1:])), random.Random(1)
    pairs = [pair for pair in zip(*map(lines, paths), strict=True) if all(sentences_of(s) == [s] for s in pair)]
    kept = [[chance.random() >= LOST for _ in pair] for pair in pairs]
    true = Counter(pair for pair, sides in zip(pairs, kept, strict=True) if all(sides))
    with tempfile.TemporaryDirectory() as name:
        files = Path(name) / "source", Path(name) / "target"
        for side, file in enumerate(files):
            text = "\n".join(pair[side] for pair, sides in zip(pairs, kept, strict=True) if sides[side])
            file.write_text(text, encoding="utf-8")
        start, languages = time.process_time(), (path.suffix[1:] for path in paths)
        found = Counter(
            (unit.source.text, unit.target.text) for unit in align_documents([files], *languages, Counter())
        )
    right = (found & true).total()
    print(f"{true.total()} true pairs, {time.process_time() - start:.1f} CPU s")
    print(f"precision {100 * right / found.total():.1f}, recall {100 * right / true.total():.1f}")


if __name__ == "__main__":
    main()
