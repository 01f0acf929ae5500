"""Show how far a long task is, and the time left: as a bar on a terminal, and as a line now and then in a log."""

import sys
import time
from collections.abc import Generator, Iterable
from typing import Any

from tmgraft.core.messages import MESSAGE_PREFIX

# A task that is done within this time shows nothing.
QUIET_SECONDS, SECONDS_BETWEEN_LINES, SECONDS_BETWEEN_BARS = 1.0, 10.0, 0.1


def time_left(seconds: float) -> str:
    if seconds < 90:
        return f"about {max(5 * round(seconds / 5), 5)} s left"
    return f"about {seconds / 60:.0f} min left" if seconds < 5400 else f"about {seconds / 3600:.1f} h left"


class Bar:
    """Stays on the last line of standard error, which must be a terminal, and is gone once it is closed."""

    def __init__(self) -> None:
        self._bar: Any = None

    def show(self, share: float, text: str) -> None:
        if self._bar is None:
            from tqdm import tqdm  # slow to import

            tqdm.monitor_interval = 0  # its thread would make forking unsafe
            self._bar = tqdm(total=1, leave=False, dynamic_ncols=True, bar_format="{percentage:3.0f}%|{bar}| {desc}")
        self._bar.n = share
        self._bar.set_description_str(text)

    def clear(self) -> None:
        """Make room for a line of text. The next `show` brings the bar back."""
        if self._bar is not None:
            self._bar.clear()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar = None


def with_progress[Item](items: Iterable[Item], total: int, unit: str, bar: Bar) -> Generator[Item]:
    """The pace is taken from the first item on, since that one waits for all that must be loaded."""
    is_terminal, started, due = sys.stderr.isatty(), 0.0, 0.0
    try:
        for done, item in enumerate(items, start=1):
            now = time.monotonic()
            if done == 1:
                started, due = now, now + (QUIET_SECONDS if is_terminal else SECONDS_BETWEEN_LINES)
            elif now >= due and done < total:
                text = f"{done:,} of {total:,} {unit}, {time_left((now - started) * (total - done) / (done - 1))}"
                bar.show(done / total, text) if is_terminal else print(MESSAGE_PREFIX + text, file=sys.stderr)
                due = now + (SECONDS_BETWEEN_BARS if is_terminal else SECONDS_BETWEEN_LINES)
            yield item
    finally:
        bar.close()
