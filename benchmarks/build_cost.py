"""Time, memory and size of builds: the demo's, small, cold, after a change to the memory, and at ten times the size.

python benchmarks/build_cost.py ../shared/corpora/office-en-fr FOLDER [--release PYTHON] [--only small cold ...]

With --release, the tmgraft of that interpreter makes the same builds, and ours are also given as shares of its figures.
`cold` starts with no compiled kernels, and leaves them in FOLDER for the other parts.
"""

import argparse
import json
import re
import shutil
import string
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import pandas as pd
from building import Cost, Installation, bleu_of, build

from tmgraft import Engine
from tmgraft.formats.bilingual.tmx_writer import tmx_lines
from tmgraft.formats.memories import read_memories
from tmgraft.formats.segment import Segment, Unit
from tmgraft.text.prepare import plain_text

LONG_WORD = re.compile(r"[^\W\d_]{5,}")
# One unit in this many is added, another changed, and a third deleted.
EVERY = 300
SMALL_MEMORY = 1500
WITHOUT_NEURAL, INCREMENTAL = "--set=neural.enabled=false", "--set=incremental.enabled=true"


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


def megabytes(folder: Path) -> float:
    files = (path for path in folder.resolve().rglob("*") if path.is_file() and not path.is_symlink())
    return sum(path.stat().st_size for path in files) / 1e6


def report(name: str, cost: Cost, folder: Path, theirs: Cost | None = None) -> Cost:
    share = f" ({cost.cpu_seconds / theirs.cpu_seconds:.2f} of the release's CPU time)" if theirs else ""
    sizes = f"engine {megabytes(folder / 'results/engine'):.0f} MB, folder {megabytes(folder):.0f} MB"
    scores = bleu_of(folder / "results") if (folder / "results/scores").exists() else "not scored"
    print(f"{name}: {cost}{share}; {sizes}; {scores}", flush=True)
    return cost


def cold(corpus: Path, folder: Path, ours: Installation, release: Installation | None) -> None:
    def run(name: str, by: Installation, theirs: Cost | None, *arguments: str) -> Cost:
        return report(f"compiling, {name}", build(corpus, folder / name, *arguments, by=by), folder / name, theirs)

    theirs = run("release", release, None) if release else None
    run("plain", ours._replace(kernels=folder / "plain-kernels"), theirs, WITHOUT_NEURAL)
    run("defaults", ours, theirs)
    print(costs_by_rule(folder / "defaults"))
    print("again:", build(corpus, folder / "defaults", by=ours), flush=True)


def demo(_: Path, folder: Path, ours: Installation, release: Installation | None) -> None:
    """What `make demo` runs after pip. Each starts without compiled kernels, as in a fresh clone."""
    costs = []
    for by in filter(None, (ours, release)):
        shutil.rmtree(out := folder / "demo", ignore_errors=True)
        costs.append(by._replace(kernels=out / "kernels").run(["demo", f"--out={out / 'build'}"], folder / "said.txt"))
    print(f"demo: {costs[0]}")
    if release:
        print(f"demo, release: {costs[1]}; ours takes {costs[0].seconds / costs[1].seconds:.2f} of its time")


def small(corpus: Path, folder: Path, ours: Installation, release: Installation | None) -> None:
    """A memory of a project's size, with held-out dev and test sets. A first build compiles the kernels."""
    units, (source, target) = read_units(corpus), corpus.name.split("-")[-2:]
    memory = write_units(folder / "small.tmx", corpus, units[:: len(units) // SMALL_MEMORY][:SMALL_MEMORY])

    def run(by: Installation, *targets: str) -> Cost:
        shutil.rmtree(out := folder / "small", ignore_errors=True)
        arguments = ["build", memory, f"--source={source}", f"--target={target}", f"--out={out}", *targets]
        return by.run(arguments, folder / "said.txt")

    for by in filter(None, (ours, release)):
        if not (by.kernels and by.kernels.is_dir()):
            run(by)
    theirs = report("small, release", run(release), folder / "small") if release else None
    report("small", run(ours), folder / "small", theirs)
    print(costs_by_rule(folder / "small"))
    report("small, the engine alone", run(ours, "--", "results/engine"), folder / "small", theirs)


def changed(corpus: Path, folder: Path, ours: Installation, release: Installation | None) -> None:
    """The memory goes from an earlier state, which lacks some units and has others wrong, to its present one."""
    units = read_units(corpus)
    added, altered, deleted = (set(range(start, len(units), EVERY)) for start in range(3))
    earlier = (
        unit._replace(target=shifted(unit.target, 1)) if row in altered else unit
        for row, unit in enumerate(units)
        if row not in added
    )
    gone = [Unit(shifted(units[row].source, 1), units[row].target) for row in deleted]
    memory = write_units(folder / "earlier.tmx", corpus, [*earlier, *gone])

    def run(name: str, by: Installation, theirs: Cost | None, *arguments: str) -> Cost:
        out, is_update = folder / f"changed-{name}", INCREMENTAL in arguments
        cost = build(corpus, out, *arguments, memory=None if is_update else memory, by=by)
        return report(f"{'incremental' if is_update else 'compiled'}, {name}", cost, out, theirs)

    theirs = run("release", release, None) if release else None
    run("defaults", ours, theirs)
    run("defaults", ours, run("release", release, None, INCREMENTAL) if release else None, INCREMENTAL)
    engine, present = Engine.load(folder / "changed-defaults"), {plain_text(unit.source) for unit in units}
    new = [units[row].source for row in added | altered if plain_text(units[row].source)]
    absent = [unit.source for unit in gone if plain_text(unit.source) not in present]
    for name, sources in (("added or changed", new), ("deleted", absent)):
        print(
            f"  exact matches for {sum(one.fms == 100 for one in engine.translate(sources))} of {len(sources)} {name}"
        )


def tenfold(corpus: Path, folder: Path, ours: Installation, release: Installation | None) -> None:
    """Ten copies that share only their short words, so that vocabulary and n-grams grow about as fast as the text."""
    units, out = read_units(corpus), folder / "tenfold"
    copies = (Unit(shifted(unit.source, n), shifted(unit.target, n)) for n in range(10) for unit in units)
    report("tenfold", build(corpus, out, memory=write_units(folder / "tenfold.tmx", corpus, copies), by=ours), out)
    print(costs_by_rule(out))


def costs_by_rule(folder: Path) -> str:
    """With the largest share that a job used of the memory and of the time that it asked for."""
    jobs = pd.json_normalize([json.loads(path.read_bytes()) for path in folder.glob("logs/**/*.cost.json")])
    jobs["of_memory"], jobs["of_time"] = (
        jobs.memory_mb / jobs["asked.mem_mb"],
        jobs.seconds / 60 / jobs["asked.runtime"],
    )
    largest = {name: (name, "max") for name in ("seconds", "memory_mb", "of_memory", "of_time")}
    rules = jobs.groupby("rule").agg(jobs=("seconds", "size"), cpu_seconds=("cpu_seconds", "sum"), **largest)
    return rules.sort_values("cpu_seconds", ascending=False).round(2).to_string()


def main() -> None:
    parts = {part.__name__: part for part in (demo, cold, small, changed, tenfold)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--release", metavar="PYTHON")
    parser.add_argument("--only", choices=parts, nargs="+", default=list(parts))
    arguments = parser.parse_args()
    folder = arguments.folder
    folder.mkdir(parents=True, exist_ok=True)
    release = Installation(arguments.release, folder / "release-kernels") if arguments.release else None
    for name in arguments.only:
        parts[name](arguments.corpus, folder, Installation(kernels=folder / "kernels"), release)


if __name__ == "__main__":
    main()
