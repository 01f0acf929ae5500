"""Spread per-segment work over the cores. Results keep their order."""

import gc
import os
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
CHUNK = 16
# So many chunks for each worker are handed out, so that one slow chunk keeps none of them idle.
CHUNKS_AHEAD = 16
# A process is worth starting for this many items.
ITEMS_PER_PROCESS = 150

_inherited: list[Callable[[Any], Any]] = []


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_in_threads(function: Callable[[Item], Result], items: Sequence[Item], threads: int | None) -> list[Result]:
    return list(spread(function, items, len(items), threads, may_fork=False))


def map_in_forks(function: Callable[[Item], Result], items: Sequence[Item], cores: int | None) -> list[Result]:
    return list(spread(function, items, len(items), cores, may_fork=True))


def spread(
    function: Callable[[Item], Result], items: Iterable[Item], count: int, cores: int | None, may_fork: bool
) -> Iterator[Result]:
    """The results for about `count` items, which are taken only a little ahead of the results.

    The kernels release the interpreter lock, so threads share out that part of the work. Forks share out the rest too,
    but the caller must then have no busy threads, and no open connections.
    """
    cores, items = cores or available_cores(), iter(items)
    forks = min(cores, count // ITEMS_PER_PROCESS) if may_fork and sys.platform == "linux" else 0
    if forks > 1:
        from concurrent.futures import ProcessPoolExecutor  # slow to import
        from multiprocessing import get_context

        yield from map(function, islice(items, CHUNK))  # the forks inherit whatever this loads
        gc.freeze()  # or each collection would copy the pages that they share
        try:
            pool = ProcessPoolExecutor(forks, get_context("fork"), _inherited.append, (function,))
            yield from _in_order(pool, _call_inherited, items, forks)
        finally:
            gc.unfreeze()
    elif (threads := min(cores, -(-count // CHUNK))) > 1:
        from concurrent.futures import ThreadPoolExecutor

        yield from _in_order(ThreadPoolExecutor(threads), lambda chunk: list(map(function, chunk)), items, threads)
    else:
        yield from map(function, items)


def _in_order(
    pool: Any, work: Callable[[list[Any]], list[Result]], items: Iterator[Any], workers: int
) -> Iterator[Result]:
    waiting = deque[Any]()
    try:
        while chunk := list(islice(items, CHUNK)):
            waiting.append(pool.submit(work, chunk))
            if len(waiting) > CHUNKS_AHEAD * workers:
                yield from waiting.popleft().result()
        while waiting:
            yield from waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _call_inherited(chunk: list[Any]) -> list[Any]:
    return list(map(_inherited[0], chunk))
