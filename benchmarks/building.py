"""Run `tmgraft build` on one of the corpora, and measure it from outside."""

import resource
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from tmgraft.evaluation.files import load_scores

POLL_SECONDS = 0.5


class Cost(NamedTuple):
    """`gigabytes` is the peak of the resident memory of all the build's processes together."""

    seconds: float
    cpu_seconds: float
    gigabytes: float
    rules: list[str]

    def __str__(self) -> str:
        return f"{self.seconds:.0f} s, {self.cpu_seconds:.0f} CPU s, {self.gigabytes:.2f} GB, {len(self.rules)} jobs"


def command(corpus: Path, folder: Path, *arguments: str, memory: Path | None = None) -> list[str]:
    source, target = corpus.name.split("-")[-2:]
    return [
        *(sys.executable, "-m", "tmgraft", "build", str(memory or corpus / "train.tmx.gz"), f"--out={folder}"),
        *(f"--source={source}", f"--target={target}", f"--dev={corpus}/dev.tmx.gz", f"--test={corpus}/test.tmx.gz"),
        *arguments,
    ]


def build(corpus: Path, folder: Path, *arguments: str, memory: Path | None = None) -> Cost:
    folder.mkdir(parents=True, exist_ok=True)
    start, used, peak = time.time(), _children_seconds(), 0
    with (folder / "said.txt").open("w") as said:
        process = psutil.Popen(command(corpus, folder, *arguments, memory=memory), stderr=said)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in [process, *process.children(recursive=True)]))
            with suppress(psutil.TimeoutExpired):
                process.wait(POLL_SECONDS)
    if process.returncode:
        raise subprocess.SubprocessError((folder / "said.txt").read_text()[-2000:])
    rules = [path.name.partition(".")[0] for path in folder.glob("logs/**/*.cost.json") if path.stat().st_mtime > start]
    return Cost(time.time() - start, _children_seconds() - used, peak / 1e9, sorted(rules))


def bleu_of(results: Path) -> dict[str, float]:
    return {mode: round(bands["all"], 2) for mode, bands in load_scores(results / "scores").values["bleu"].items()}


def _children_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
