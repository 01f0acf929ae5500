"""How the cost of one segment grows with its length.

python benchmarks/growth.py ENGINE [--mode hybrid]

Each row is the least CPU time of a few translations, at a short length and at ten times that. The exit status is 1 if
a row is refused, or costs over 13 times as much.
"""

import argparse
import random
import sys
import time
from collections.abc import Callable
from pathlib import Path

from tmgraft import Engine
from tmgraft.engine.translation import Translation

FACTOR, LARGEST_RATIO = 10, 13
TRIES = 3
OPENINGS = ("You can", "Click the button to", "It is not possible to", "Use the menu if you want to", "Try to")
VERBS = ("open", "close", "delete", "print", "rename", "share", "move", "select")
OBJECTS = ("a new folder", "the current window", "all of your photos", "this document", "the files that you need")
PLACES = ("on your computer", "in the sidebar", "before you log out", "from another device", "at any time")


def prose(words: int) -> str:
    """Sentences that seldom repeat, so that no cache flatters the long segment."""
    chance, text = random.Random(0), list[str]()
    while len(text) < words:
        text += (" ".join(map(chance.choice, (OPENINGS, VERBS, OBJECTS, PLACES))) + ".").split()
    return " ".join(text[:words])


def repeated(unit: str, times: int) -> tuple[str, Callable[[int], str], int]:
    return f"`{unit}`, {times:,} times", unit.__mul__, times


ROWS = (
    ("500 words of prose", prose, 500),
    repeated("%", 1000),
    repeated("<b>x</b> ", 200),
    repeated("open %s and ", 200),
    repeated("**a [b](c ", 200),
)


def cost(engine: Engine, text: str, mode: str | None) -> tuple[float, Translation]:
    times = []
    for _ in range(TRIES):
        start = time.process_time()
        (translation,) = engine.translate([text], mode, threads=1)
        times.append(time.process_time() - start)
    return min(times), translation


def fate(translation: Translation) -> str:
    if translation.error:
        return f"refused: {translation.error}"
    return "unchanged" if translation.translation == translation.source else "translated"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("engine", type=Path)
    parser.add_argument("--mode")
    arguments = parser.parse_args()
    engine, failed = Engine.load(arguments.engine), False
    engine.warm_up()
    print(f"{'CPU seconds':28}{'short':>8}{'long':>8}{'ratio':>7}  the long segment")
    for name, text_of, size in ROWS:
        (short, _), (long, result) = (cost(engine, text_of(n), arguments.mode) for n in (size, FACTOR * size))
        print(f"{name:28}{short:8.3f}{long:8.3f}{long / short:7.1f}  {fate(result)}", flush=True)
        failed |= bool(result.error) or long > LARGEST_RATIO * short
    sys.exit(failed)


if __name__ == "__main__":
    main()
