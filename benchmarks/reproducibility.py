"""Do builds give the same bytes on one core and two, through SLURM, and when they are killed and resumed?

python benchmarks/reproducibility.py ../shared/corpora/calc-en-fr FOLDER [--kills 10] [--slurm]

--slurm needs a cluster; tests/workflow/slurm.sh starts one.
"""

import argparse
import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

from building import build, build_arguments

from tmgraft.core.files.checksums import sha256_of

COMPARED = ("engine", "treebank.parquet", "lexicons", "scores/translations.jsonl")
# So that even a small corpus has several jobs of each scattered stage.
SCATTERED = ("--set=shard_size=1500", "--set=alignment.part_size=3000")


def checksums(folder: Path) -> list[str]:
    return [sha256_of((folder / "results" / name).resolve()) for name in COMPARED]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--kills", type=int, default=10)
    parser.add_argument("--slurm", action="store_true")
    arguments = parser.parse_args()
    corpus, folder, chance = arguments.corpus, arguments.folder, random.Random(1)
    first = build(corpus, folder / "two cores", "--cores=2", *SCATTERED)
    print("two cores:", first, flush=True)

    def compare(name: str, *options: str) -> None:
        cost = build(corpus, folder / name, *SCATTERED, *options)
        print(f"{name}: {cost}; identical: {checksums(folder / name) == checksums(folder / 'two cores')}", flush=True)

    compare("one core, other shards", "--cores=1", "--set=shard_size=50000")
    if arguments.slurm:
        compare("slurm", "--slurm")
    for number in range(1, arguments.kills + 1):
        name, delay = f"killed {number}", chance.uniform(0, 0.9 * first.seconds)
        command = [sys.executable, "-m", "tmgraft", *build_arguments(corpus, folder / name, *SCATTERED)]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL, start_new_session=True) as run:
            time.sleep(delay)
            os.killpg(run.pid, signal.SIGKILL)
        print(f"after {delay:.0f} s, with status {run.returncode}, ", end="")
        compare(name)


if __name__ == "__main__":
    main()
