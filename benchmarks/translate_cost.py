"""What `tmgraft translate` costs from outside: a file, one segment, a first run, and a long job.

python benchmarks/translate_cost.py BUILD CORPUS/test.en [--release PYTHON BUILD] [--large BUILD]

The engines take turns, and each figure is a median. --large is a build of ten times the memory.
"""

import argparse
import statistics
import tempfile
from collections.abc import Callable
from functools import partial
from operator import truediv
from pathlib import Path

from building import Cost, Installation

SEGMENT = "Select the chart that you want to print in color.\n"
LONG_JOB_COPIES = (2, 8)


def compare(title: str, runs: dict[str, Callable[[], Cost]], times: int) -> None:
    rounds = [[run() for run in runs.values()] for _ in range(times)]
    costs = [Cost(*map(statistics.median, zip(*own, strict=True))) for own in zip(*rounds, strict=True)]
    for name, cost in zip(runs, costs, strict=True):
        shares = "ours takes {:.2f} of its time, {:.2f} of its CPU".format(*map(truediv, costs[0][:2], cost))
        print(
            f"{title}, {name}: {cost.seconds:.2f} s, {cost.cpu_seconds:.2f} CPU s"
            + f"; {shares}" * (cost is not costs[0]),
            flush=True,
        )


def measure(arguments: argparse.Namespace, folder: Path) -> None:
    engines = {"ours": (Installation(kernels=folder / "ours"), arguments.build)}
    if arguments.release:
        engines["release"] = Installation(arguments.release[0], folder / "release"), arguments.release[1]

    def runs(*more: object, text: str = "") -> dict[str, Callable[[], Cost]]:
        said = folder / "said.txt"
        return {name: partial(by.run, ["translate", build, *more], said, text) for name, (by, build) in engines.items()}

    compare("one segment, compiling", runs(text=SEGMENT), 1)
    compare("one segment", runs(text=SEGMENT), 11)
    if arguments.large:
        engines["large"] = engines["ours"][0], arguments.large
    files = runs(arguments.text, "--out", folder / "out.txt")
    for run in files.values():
        run()  # a file reaches kernels that one segment does not
    compare("file to file", files, 3)
    lines = arguments.text.read_text(encoding="utf-8").splitlines()
    for copies in LONG_JOB_COPIES:
        (folder / "long.txt").write_text("".join(f"{line}\n" for line in lines) * copies, encoding="utf-8")
        print(
            f"{copies * len(lines):,} segments:",
            runs(folder / "long.txt", "--out", folder / "out.txt")["ours"](),
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("text", type=Path)
    parser.add_argument("--release", nargs=2, metavar=("PYTHON", "BUILD"))
    parser.add_argument("--large", type=Path, metavar="BUILD")
    with tempfile.TemporaryDirectory() as name:
        measure(parser.parse_args(), Path(name))


if __name__ == "__main__":
    main()
