"""Run a command of tmgraft's, such as a build of one of the corpora, and measure it from outside."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from tmgraft.evaluation.files import load_scores

POLL_SECONDS = 0.25


class Cost(NamedTuple):
    """`gigabytes` is the peak of the resident memory of all the processes together, shared pages counted in each."""

    seconds: float
    cpu_seconds: float
    gigabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.cpu_seconds:.1f} CPU s, {self.gigabytes:.2f} GB"


class Installation(NamedTuple):
    """An interpreter that has some tmgraft, and the folder for its compiled kernels if that is not the usual one."""

    python: str = sys.executable
    kernels: Path | None = None

    def run(self, arguments: Sequence[object], said: Path, text: str = "") -> Cost:
        """Python may keep its bytecode, as it has in any installation."""
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
        environment |= {"NUMBA_CACHE_DIR": str(self.kernels.absolute())} if self.kernels else {}
        if self.python != sys.executable:
            environment.pop("PYTHONPATH", None)
        command, peak, finished = [self.python, "-m", "tmgraft", *map(str, arguments)], [0], threading.Event()
        with said.open("w") as output:
            start = time.perf_counter()
            process = psutil.Popen(command, env=environment, stdin=subprocess.PIPE, stdout=output, stderr=output)
            threading.Thread(target=_watch, args=(process, peak, finished)).start()
            process.stdin.write(text.encode())
            process.stdin.close()
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            finished.set()
        if status:
            raise subprocess.SubprocessError(said.read_text()[-2000:])
        return Cost(seconds, usage.ru_utime + usage.ru_stime, peak[0] / 1e9)


def build_arguments(corpus: Path, folder: Path, *arguments: str, memory: Path | None = None) -> list[str]:
    source, target = corpus.name.split("-")[-2:]
    return [
        *("build", str(memory or corpus / "train.tmx.gz"), f"--out={folder}", f"--source={source}"),
        *(f"--target={target}", f"--dev={corpus}/dev.tmx.gz", f"--test={corpus}/test.tmx.gz", *arguments),
    ]


def build(
    corpus: Path, folder: Path, *arguments: str, memory: Path | None = None, by: Installation | None = None
) -> Cost:
    folder.mkdir(parents=True, exist_ok=True)
    return (by or Installation()).run(build_arguments(corpus, folder, *arguments, memory=memory), folder / "said.txt")


def bleu_of(results: Path) -> dict[str, float]:
    return {mode: round(bands["all"], 2) for mode, bands in load_scores(results / "scores").values["bleu"].items()}


def _watch(process: psutil.Popen, peak: list[int], finished: threading.Event) -> None:
    while not finished.wait(POLL_SECONDS):
        with suppress(psutil.Error):
            peak[0] = max(peak[0], sum(one.memory_info().rss for one in [process, *process.children(recursive=True)]))
