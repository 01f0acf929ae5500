"""Spread per-segment work over the cores. Results keep their order."""

import multiprocessing
import os
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
CHUNK = 16
# A process is worth starting for this many items.
ITEMS_PER_PROCESS = 150

_inherited: list[Callable[[Any], Any]] = []


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_in_threads(function: Callable[[Item], Result], items: Sequence[Item], threads: int | None) -> list[Result]:
    """The kernels release the interpreter lock, so threads share out that part of the work."""
    chunks = [items[start : start + CHUNK] for start in range(0, len(items), CHUNK)]
    workers = min(threads or available_cores(), len(chunks))
    if workers <= 1:
        return [function(item) for item in items]
    with ThreadPoolExecutor(workers) as pool:
        return [result for part in pool.map(lambda chunk: list(map(function, chunk)), chunks) for result in part]


def map_in_forks(function: Callable[[Item], Result], items: Sequence[Item], cores: int | None) -> list[Result]:
    """Forks share out the interpreted part too. The caller must have no busy threads, and no open connections."""
    workers = min(cores or available_cores(), len(items) // ITEMS_PER_PROCESS)
    if workers <= 1 or sys.platform != "linux":
        return map_in_threads(function, items, cores)
    first = [function(item) for item in items[:CHUNK]]  # the forks inherit whatever this loads
    with ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _inherited.append, (function,)) as pool:
        return first + list(pool.map(_call_inherited, items[CHUNK:], chunksize=CHUNK))


def _call_inherited(item: Any) -> Any:
    return _inherited[0](item)
