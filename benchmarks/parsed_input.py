"""Build treebanks from Parallel Universal Dependencies through the workflow, in every input mode, and check them.

    python benchmarks/parsed_input.py ../shared/gold/pud FOLDER

PUD has no gold links, so each treebank is counted and held to the well-formedness rules.
"""

import argparse
import csv
import json
import subprocess
import sys
from itertools import product
from pathlib import Path

from tmgraft.core.files.decoding import read_lines
from tmgraft.core.files.sources import file_source
from tmgraft.formats.trees.files import read_treebank
from tmgraft.formats.trees.parquet import read_tree_pairs
from tmgraft.formats.trees.tree import is_lexical
from tmgraft.treebank.well_formed import first_well_formed

MODES = [*product(("tree", "string"), repeat=2), ("tagged", "tagged")]
TEXT = "# text = "


def write_memory(trees: list[Path], path: Path) -> None:
    sides = (
        [line.removeprefix(TEXT) for line in read_lines(file_source(one)) if line.startswith(TEXT)] for one in trees
    )
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("en", "fr"), *zip(*sides, strict=True)])


def build(trees: list[Path], folder: Path) -> None:
    memory = folder / "pud.csv"
    write_memory(trees, memory)
    modes = [{"name": f"{s}-to-{t}", "parsed.source.use": s, "parsed.target.use": t} for s, t in MODES]
    overrides = {
        "parsed.enabled": "true",
        "parsed.source.files": trees[0],
        "parsed.target.files": trees[1],
        "tuning.enabled": "false",
        "held_out.largest_share": 0.005,
        "evaluation.modes": "tm",
        "sweep": json.dumps({"input": modes}),
    }
    command = [
        sys.executable,
        "-m",
        "tmgraft",
        "build",
        memory,
        "--source=en",
        "--target=fr",
        "--out",
        folder / "build",
    ]
    subprocess.run([*command, *(f"--set={name}={value}" for name, value in overrides.items())], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pud", type=Path)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    build([arguments.pud.resolve() / f"{code}_pud-ud-test.conllu.gz" for code in ("en", "fr")], arguments.folder)
    print("| input | pairs | lexical links | non-lexical links | ill-formed links | links in TIGER-XML |")
    print("|---|---|---|---|---|---|")
    for folder in sorted(arguments.folder.glob("build/results/variants/*/parsed_treebank")):
        links = [pair.links for _, pair in read_tree_pairs(folder / "treebank.parquet")]
        lexical, total = sum(is_lexical(own).sum() for own in links), sum(map(len, links))
        ill_formed = total - sum(first_well_formed(own).sum() for own in links)
        exported = read_treebank([folder / name for name in ("links.xml", "source.xml", "target.xml")])
        cells = (
            folder.parent.name,
            len(links),
            lexical,
            total - lexical,
            ill_formed,
            sum(len(p.links) for p in exported),
        )
        print(f"| {' | '.join(map(str, cells))} |")


if __name__ == "__main__":
    main()
