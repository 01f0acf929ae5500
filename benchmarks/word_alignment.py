"""Alignment error rate and cost on the Hansards gold links of the HLT-NAACL 2003 shared task.

python benchmarks/word_alignment.py ../shared/gold/hansards [MODEL...]
"""

import sys
import time
from pathlib import Path

from tmgraft.formats.models.corpus import Corpus
from tmgraft.formats.models.text_files import read_model_lines
from tmgraft.smt.alignment.directions import align_direction
from tmgraft.smt.alignment.settings import AlignmentSettings
from tmgraft.smt.alignment.symmetrise import symmetrise


def main() -> None:
    folder = Path(sys.argv[1])
    corpus = Corpus.from_words(
        *([line.split() for _, line in read_model_lines(folder / f"corpus.{side}.gz")] for side in ("en", "fr"))
    )
    gold = [line.split() for _, line in read_model_lines(folder / "test.wa.nonullalign")]
    possible = {tuple(int(number) - 1 for number in row[:3]) for row in gold}
    sure = {tuple(int(number) - 1 for number in row[:3]) for row in gold if row[3] == "S"}
    for model in sys.argv[2:] or ["gibbs", "eflomal"]:
        start, settings = time.process_time(), AlignmentSettings(model)
        aligned = symmetrise(corpus, *(align_direction(corpus, way, settings) for way in ("forward", "backward")))
        found = {(row, i, j) for row in range(max(possible)[0] + 1) for i, j in aligned.links[row].tolist()}
        rate = 1 - (len(found & sure) + len(found & possible)) / (len(found) + len(sure))
        print(f"{model}: AER {100 * rate:.1f}, {time.process_time() - start:.0f} CPU s")


if __name__ == "__main__":
    main()
