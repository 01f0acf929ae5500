"""Show a build's lines of progress: as they are in a log, and with a bar below them on a terminal."""

import re
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tmgraft.core.progress import Bar, time_left

STEPS = re.compile(r"(\d+ of \d+ steps) \((\d+)%\) done(?:, about ([\d.]+) (s|min|h) left)?$")
SECONDS = {"s": 1, "min": 60, "h": 3600}
TICK_SECONDS = 1.0


@contextmanager
def display() -> Iterator[Callable[[str], None]]:
    """The function that takes each line."""
    if not sys.stderr.isatty():
        yield lambda line: print(line, end="", file=sys.stderr, flush=True)
        return
    terminal, finished = _Terminal(), threading.Event()

    def tick() -> None:
        while not finished.wait(TICK_SECONDS):
            terminal.say("")

    ticker = threading.Thread(target=tick, daemon=True)
    ticker.start()
    try:
        yield terminal.say
    finally:
        finished.set()
        ticker.join()
        terminal.bar.close()


class _Terminal:
    """Between two steps, the bar moves on with the clock."""

    def __init__(self) -> None:
        self.bar, self._lock, self._started = Bar(), threading.Lock(), time.monotonic()
        self._steps, self._share, self._end = "reading", 0.0, 0.0

    def say(self, line: str) -> None:
        with self._lock:
            now = time.monotonic()
            if found := STEPS.search(line):
                self._steps, self._end = found[1], now + float(found[3]) * SECONDS[found[4]] if found[3] else 0.0
            elif line:
                self.bar.clear()
                print(line, end="", file=sys.stderr, flush=True)
            if self._end > now:
                self._share = (now - self._started) / (self._end - self._started)
            self.bar.show(self._share, self._steps + (f", {time_left(self._end - now)}" if self._end > now else ""))
