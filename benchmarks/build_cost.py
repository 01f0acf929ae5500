"""Time and memory of builds: cold, repeated, after a change to the memory, and at ten times the size.

python benchmarks/build_cost.py ../shared/corpora/office-en-fr FOLDER [--only cold incremental tenfold]

`cold` starts with no compiled kernels, and leaves them in FOLDER for the other parts.
"""

import argparse
import os
import re
import string
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from building import bleu_of, build

from tmgraft import Engine
from tmgraft.formats.bilingual.memories import read_memories
from tmgraft.formats.bilingual.tmx_writer import tmx_lines
from tmgraft.formats.segment import Segment, Unit
from tmgraft.text.prepare import plain_text

LONG_WORD = re.compile(r"[^\W\d_]{5,}")
# One unit in this many is added, another changed, and a third deleted.
EVERY = 300


def read_units(corpus: Path) -> list[Unit]:
    return list(read_memories([corpus / "train.tmx.gz"], *corpus.name.split("-")[-2:], Counter()))


def write_units(path: Path, corpus: Path, units: Iterable[Unit]) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(tmx_lines(((unit, {}) for unit in units), *corpus.name.split("-")[-2:]))
    return path


def shifted(segment: Segment, places: int) -> Segment:
    """The lowercase ASCII letters of long words move along the alphabet."""
    letters = string.ascii_lowercase
    table = str.maketrans(letters, letters[places:] + letters[:places])
    return segment._replace(text=LONG_WORD.sub(lambda word: word[0].translate(table), segment.text))


def cold(corpus: Path, folder: Path) -> None:
    print("cold, compiling the kernels:", build(corpus, folder / "cold"), bleu_of(folder / "cold/results"), flush=True)
    print("again:", build(corpus, folder / "cold"), flush=True)


def incremental(corpus: Path, folder: Path) -> None:
    """The memory goes from an earlier state, which lacks some units and has others wrong, to its present one."""
    units, out = read_units(corpus), folder / "incremental"
    added, changed, deleted = (set(range(start, len(units), EVERY)) for start in range(3))
    earlier = (
        unit._replace(target=shifted(unit.target, 1)) if row in changed else unit
        for row, unit in enumerate(units)
        if row not in added
    )
    gone = [Unit(shifted(units[row].source, 1), units[row].target) for row in deleted]
    full = build(corpus, out, memory=write_units(folder / "earlier.tmx", corpus, [*earlier, *gone]))
    print("cold, kernels compiled:", full, flush=True)
    update = build(corpus, out, "--set=incremental.enabled=true")
    shares = f"{update.seconds / full.seconds:.0%} of the time, {update.cpu_seconds / full.cpu_seconds:.0%} of the CPU"
    print("incremental:", update, shares, bleu_of(out / "results"))
    engine, present = Engine.load(out), {plain_text(unit.source) for unit in units}
    new = [units[row].source for row in added | changed if plain_text(units[row].source)]
    absent = [unit.source for unit in gone if plain_text(unit.source) not in present]
    for name, sources in (("added or changed", new), ("deleted", absent)):
        print(
            f"  exact matches for {sum(one.fms == 100 for one in engine.translate(sources))} of {len(sources)} {name}"
        )


def tenfold(corpus: Path, folder: Path) -> None:
    """Ten copies that share only their short words, so that vocabulary and n-grams grow about as fast as the text."""
    units = read_units(corpus)
    copies = (Unit(shifted(unit.source, n), shifted(unit.target, n)) for n in range(10) for unit in units)
    print("tenfold:", build(corpus, folder / "tenfold", memory=write_units(folder / "tenfold.tmx", corpus, copies)))


def main() -> None:
    parts = {part.__name__: part for part in (cold, incremental, tenfold)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", choices=parts, nargs="+", default=list(parts))
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    os.environ["NUMBA_CACHE_DIR"] = str(arguments.folder.absolute() / "kernels")
    for name in arguments.only:
        parts[name](arguments.corpus, arguments.folder)


if __name__ == "__main__":
    main()
