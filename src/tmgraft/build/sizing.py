"""What a job asks of a cluster, from the size of its input. A job that is tried again asks for more each time."""

import math
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from tmgraft.build.layout import ASSEMBLED, BASES
from tmgraft.core.files.checksums import files_under

BASE_MEGABYTES = 700  # the interpreter, its libraries, and the compiler in a first build
BASE_MINUTES = 10
MEGABYTE = 1 << 20
MEGABYTES_PER_THREAD = 5
MOST_THREADS = 8
EXPANSION = {".gz": 8, ".zip": 8}

Resource = Callable[[Any, Iterable[str], int], int]


def megabytes(per_input_mb: float) -> Resource:
    return _growing(BASE_MEGABYTES, per_input_mb)


def minutes(per_input_mb: float) -> Resource:
    return _growing(BASE_MINUTES, per_input_mb)


def threads_by_size(wildcards: Any, input: Iterable[str]) -> int:
    """Threads for a job that can use several. Snakemake gives no more than `--cores`."""
    return min(MOST_THREADS, 1 + int(input_megabytes(input) / MEGABYTES_PER_THREAD))


def input_megabytes(paths: Iterable[str]) -> float:
    """The size of the inputs that exist so far, folders included. Snakemake asks again once they all do."""
    # What an incremental build takes from the last full one is only copied, or looked up in.
    read = [path for path in map(Path, paths) if not path.is_relative_to(BASES)]
    read = [path.parent if path.name == ASSEMBLED else path for path in read]  # the marker stands for its engine
    files = [file for path in read for file in (files_under(path) if path.is_dir() else [path])]
    return sum(file.stat().st_size * EXPANSION.get(file.suffix, 1) for file in files if file.exists()) / MEGABYTE


def _growing(base: int, per_input_mb: float) -> Resource:
    return lambda wildcards, input, attempt: attempt * math.ceil(base + per_input_mb * input_megabytes(input))
