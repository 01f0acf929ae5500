"""Most of what a command or a job allocates lives until its end, so looking for garbage often is a waste."""

import atexit
import gc

ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


def collect_seldom() -> None:
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
