"""How often a term that is corrected in one sentence is used in another, and whether the editor says so truly.

python benchmarks/corrected_terms.py BUILD... [--set 1] [--mode nmt] [--show]

The builds are of gnome-en-de and office-en-fr. The sentences and corrections in corrected_terms.tsv are model-written.
Sets 1 and 2 were used while the method was developed, and set 3 only to measure it. Each correction is then withdrawn.
"""

import argparse
import csv
import shutil
import tempfile
from pathlib import Path

from tmgraft import Engine
from tmgraft.formats.entries import Entry
from tmgraft.formats.segment import Segment
from tmgraft.review.aids import learned_terms


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("builds", type=Path, nargs="+")
    parser.add_argument("--set", default="3")
    parser.add_argument("--mode")
    parser.add_argument("--show", action="store_true", help="print each case that fails")
    arguments, results = parser.parse_args(), []
    with Path(__file__).with_suffix(".tsv").open(encoding="utf-8") as file:
        cases = [one for one in csv.DictReader(file, delimiter="\t") if one["set"] == arguments.set]
    for build in arguments.builds:
        with tempfile.TemporaryDirectory() as folder:
            engine = Engine.load(shutil.copytree(Engine.load(build).folder, Path(folder, "engine")))
            for case in (one for one in cases if one["language"] == engine.target_language):
                stem, (before,) = case["stem"].lower(), engine.translate([case["next"]], arguments.mode)
                if stem in before.text.lower():
                    print(f"left out, since the engine says {case['stem']} already: {before.text}")
                    continue
                engine.correct(case["source"], case["correction"])
                said = learned_terms(engine.translator(arguments.mode), Entry(Segment(case["source"])))
                (after,) = engine.translate([case["next"]], arguments.mode)
                is_named = any(stem in f"{one['target'].lower()} " for one in said)
                results.append((stem in after.text.lower(), is_named))
                if arguments.show and (not all(results[-1]) or len(said) > 1):
                    print(results[-1], case["source"], case["correction"], after.text, said, sep=" | ")
                engine.withdraw(engine.corrections()[0]["id"])
    print(f"{sum(used for used, _ in results)} of {len(results)} terms carry over")
    print(f"the editor names {sum(map(all, results))} of those, and {results.count((False, True))} of the others")


if __name__ == "__main__":
    main()
