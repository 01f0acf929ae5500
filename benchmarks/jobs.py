"""Whether gettext accepts real catalogues that tmgraft has filled.

python benchmarks/jobs.py ENGINE ../shared/jobs

Each PO file is emptied and filled with `tmgraft translate`. Its fuzzy marks are cleared, since `msgfmt -c` checks no
fuzzy entry. The exit status is 1 if an entry stays empty or msgfmt refuses a catalogue. Needs polib and gettext.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import polib

TMGRAFT = [sys.executable, "-m", "tmgraft"]


def fill(engine: Path, original: Path, job: Path) -> polib.POFile:
    catalogue = polib.pofile(str(original))
    for entry in catalogue:
        entry.msgstr, entry.msgstr_plural = "", dict.fromkeys(entry.msgstr_plural, "")
    catalogue.save(str(job))
    done = subprocess.run([*TMGRAFT, "translate", engine, job, "--out", job], capture_output=True, encoding="utf-8")
    if done.returncode:
        sys.exit(f"{original.name}: {done.stderr}")
    catalogue = polib.pofile(str(job))
    for entry in catalogue:
        entry.flags = [flag for flag in entry.flags if flag != "fuzzy"]
    catalogue.save(str(job))
    return catalogue


def passes(engine: Path, original: Path, job: Path) -> bool:
    """Prints the catalogue's line, and msgfmt's own words if it fails."""
    catalogue = fill(engine, original, job)
    empty = len(catalogue.untranslated_entries())
    formats = sum(any(flag.endswith("-format") for flag in entry.flags) for entry in catalogue)
    done = subprocess.run(["msgfmt", "-c", "-o", job.with_suffix(".mo"), job], capture_output=True, encoding="utf-8")
    verdict = "fails" if done.returncode else "passes"
    print(f"{original.name:36}{len(catalogue):4} entries,{formats:4} flagged,{empty:3} empty: msgfmt -c {verdict}")
    if done.returncode:
        print(done.stderr, file=sys.stderr)
    return not (done.returncode or empty)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("engine", type=Path)
    parser.add_argument("jobs", type=Path)
    arguments = parser.parse_args()
    if not (originals := sorted(arguments.jobs.glob("*.po"))):
        parser.error(f"{arguments.jobs} has no PO file")
    with tempfile.TemporaryDirectory() as folder:
        results = [passes(arguments.engine, original, Path(folder) / "job.po") for original in originals]
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
