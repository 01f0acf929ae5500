"""Spread per-segment work over the cores. Results keep their order."""

import gc
import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import Any

from tmgraft.core.errors import TmgraftError
from tmgraft.core.lockstep import map_in_lockstep
from tmgraft.core.processes import become_worker

# The items of a chunk go in lockstep. Those of a small job are cut finer, so that the cores share them evenly.
SMALLEST_CHUNK, LARGEST_CHUNK, CHUNKS_PER_CORE = 16, 96, 8
# So many chunks for each worker are handed out, so that one slow chunk keeps none of them idle.
CHUNKS_AHEAD = 4
# A process is worth starting for this many items.
ITEMS_PER_PROCESS = 150

_inherited: list[Callable[[Any], Any]] = []


def available_cores() -> int:
    return os.process_cpu_count() or 1


def map_in_threads[Item, Result](
    function: Callable[[Item], Result], items: Sequence[Item], threads: int | None
) -> list[Result]:
    return list(spread(function, items, len(items), threads, may_fork=False))


def spread[Item, Result](
    function: Callable[[Item], Result], items: Iterable[Item], count: int, cores: int | None, may_fork: bool
) -> Generator[Result]:
    """The results for about `count` items, which are taken only a little ahead of the results.

    The kernels release the interpreter lock, so threads share out that part of the work. Forks share out the rest too,
    but the caller must then have no busy threads, and no open connections.
    """
    cores, items = cores or available_cores(), iter(items)
    size = min(max(count // (CHUNKS_PER_CORE * cores) if cores > 1 else count, SMALLEST_CHUNK), LARGEST_CHUNK)
    chunks, work = iter(lambda: list(islice(items, size)), []), partial(map_in_lockstep, function)
    forks = min(cores, count // ITEMS_PER_PROCESS) if may_fork and sys.platform == "linux" else 0
    if forks > 1:
        from concurrent.futures import ProcessPoolExecutor  # slow to import
        from concurrent.futures.process import BrokenProcessPool
        from multiprocessing import get_context

        yield from work(list(islice(items, SMALLEST_CHUNK)))  # the forks inherit whatever this loads
        gc.freeze()  # or each collection would copy the pages that they share
        try:
            pool = ProcessPoolExecutor(forks, get_context("fork"), _start_worker, (os.getpid(), work))
            yield from _in_order(pool, _call_inherited, chunks, forks)
        except BrokenProcessPool:
            raise TmgraftError("A worker process was killed, perhaps for lack of memory. Try fewer --cores.") from None
        finally:
            gc.unfreeze()
    elif (threads := min(cores, -(-count // size))) > 1:
        from concurrent.futures import ThreadPoolExecutor

        yield from _in_order(ThreadPoolExecutor(threads), work, chunks, threads)
    else:
        yield from chain.from_iterable(map(work, chunks))


def _in_order[Result](
    pool: Any, work: Callable[[list[Any]], list[Result]], chunks: Iterable[list[Any]], workers: int
) -> Iterator[Result]:
    waiting = deque[Any]()
    try:
        for chunk in chunks:
            waiting.append(pool.submit(work, chunk))
            if len(waiting) > CHUNKS_AHEAD * workers:
                yield from waiting.popleft().result()
        while waiting:
            yield from waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(parent: int, work: Callable[[Any], Any]) -> None:
    become_worker(parent)
    _inherited.append(work)


def _call_inherited(chunk: list[Any]) -> Any:
    return _inherited[0](chunk)
