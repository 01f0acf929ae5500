"""CPU time and peak memory of reading memories, and of tokenising them.

python benchmarks/reading.py en fr ../shared/corpora/office-en-fr/train.tmx.gz
"""

import argparse
import resource
from collections import Counter
from pathlib import Path
from time import process_time

from tmgraft.build.job import RSS_UNITS_PER_MB
from tmgraft.formats.memories import read_memories
from tmgraft.text.prepare import Preparer


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("source")
    parser.add_argument("target")
    parser.add_argument("memories", type=Path, nargs="+")
    arguments = parser.parse_args()
    started = process_time()
    pairs = sum(1 for _ in read_memories(arguments.memories, arguments.source, arguments.target, Counter()))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // RSS_UNITS_PER_MB
    print(f"read {pairs:,} pairs in {process_time() - started:.1f} CPU s, with a peak of {peak} MB")
    units = list(read_memories(arguments.memories, arguments.source, arguments.target, Counter()))
    source, target, started = Preparer(arguments.source), Preparer(arguments.target), process_time()
    words = sum(len(source.prepare(unit.source).words) + len(target.prepare(unit.target).words) for unit in units)
    print(f"tokenised {words:,} words in {process_time() - started:.1f} CPU s")


if __name__ == "__main__":
    main()
