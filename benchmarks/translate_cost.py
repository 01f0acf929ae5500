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
from xml.sax.saxutils import escape

from building import Cost, Installation

from tmgraft.formats.bilingual.po import QUOTED

SEGMENT = "Select the chart that you want to print in color.\n"
LONG_JOB_COPIES = (2, 8)


def as_text(lines: list[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


def as_po(lines: list[str]) -> str:
    return "".join(f'msgctxt "{n}"\nmsgid "{line.translate(QUOTED)}"\nmsgstr ""\n\n' for n, line in enumerate(lines))


def as_xliff(lines: list[str]) -> str:
    units = (f'<trans-unit id="{n}"><source>{escape(line)}</source></trans-unit>\n' for n, line in enumerate(lines))
    return f'<xliff version="1.2"><file source-language="en"><body>\n{"".join(units)}</body></file></xliff>\n'


def compare(title: str, runs: dict[str, Callable[[], Cost]], times: int) -> None:
    rounds = [[run() for run in runs.values()] for _ in range(times)]
    costs = [Cost(*map(statistics.median, zip(*own, strict=True))) for own in zip(*rounds, strict=True)]
    for name, cost in zip(runs, costs, strict=True):
        shares = "ours takes {:.2f} of its time, {:.2f} of its CPU".format(
            *map(truediv, costs[0][:2], cost, strict=False)
        )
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
    for suffix, written in (("txt", as_text), ("po", as_po), ("xlf", as_xliff)):
        for copies in LONG_JOB_COPIES:
            (job := folder / f"long.{suffix}").write_text(written(lines * copies), encoding="utf-8")
            cost = runs(job, "--out", folder / f"out.{suffix}")["ours"]()
            print(f"{copies * len(lines):,} segments as {suffix}: {cost}", flush=True)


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
