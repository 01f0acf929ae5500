"""What saved corrections add to the cost of `tmgraft translate`, start-up included.

python benchmarks/corrections_cost.py BUILD ../shared/corpora/gnome-en-de/test.en CORRECTIONS.tmx.gz [--mode hybrid]

The first 200 segments are translated by a copy of the engine, whose corrections are the first pairs of another memory.
Each row is the least CPU time of a few runs.
"""

import argparse
import json
import resource
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from itertools import islice
from pathlib import Path

from tmgraft import Engine
from tmgraft.core.paths import CORRECTIONS_FILE
from tmgraft.formats.memories import read_memories

SEGMENTS, COUNTS, TRIES = 200, (0, 2_000, 20_000), 3


def cpu_seconds(command: list[str], text: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, input=text, text=True, capture_output=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    for name in ("build", "segments", "corrections"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--mode", default="hybrid")
    arguments = parser.parse_args()
    engine = Engine.load(arguments.build)
    units = read_memories([arguments.corrections], engine.source_language, engine.target_language, Counter())
    lines = [json.dumps({"source": one.source.text, "target": one.target.text}) for one in islice(units, max(COUNTS))]
    text = "".join(arguments.segments.read_text(encoding="utf-8").splitlines(keepends=True)[:SEGMENTS])
    with tempfile.TemporaryDirectory() as name:
        folder = shutil.copytree(engine.folder, Path(name, "engine"))
        command = [sys.executable, "-m", "tmgraft", "translate", str(folder), "--cores=1", f"--mode={arguments.mode}"]
        for count in COUNTS:
            (folder / CORRECTIONS_FILE).write_text("".join(f"{line}\n" for line in lines[:count]), encoding="utf-8")
            seconds = min(cpu_seconds(command, text) for _ in range(TRIES))
            print(f"{len(lines[:count]):7,} corrections: {seconds:.2f} CPU s", flush=True)


if __name__ == "__main__":
    main()
