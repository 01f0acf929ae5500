"""Align words in one direction with GIZA++ or MGIZA, on the word classes of mkcls."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from tmgraft.formats.models.corpus import Sentences
from tmgraft.formats.models.text_files import read_model_lines, write_model_lines
from tmgraft.smt.alignment.settings import AlignmentSettings
from tmgraft.smt.moses.numbering import numbered_lines, numbers_of
from tmgraft.smt.moses.programs import ALIGNERS, aligner_program, run_program, scratch_folder

LONGEST_SENTENCE = 100
# The training schedule and smoothing with which Moses calls it.
OPTIONS = {"m1": 5, "m2": 0, "m3": 3, "m4": 3, "model4smoothfactor": 0.4, "nsmooth": 4, "p0": 0.999}
DUMPS = {"nodumps": 1, "onlyaldumps": 1, "model1dumpfrequency": 1}
PAIR_NUMBER = re.compile(r"# Sentence pair \((\d+)\)")
POSITIONS = re.compile(r"\(\{([\d ]*)\}\)")


def giza_links(given: Sentences, generated: Sentences, settings: AlignmentSettings) -> list[list[tuple[int, int]]]:
    """Each pair's (given, generated) links. A pair that is too long for GIZA++ has none."""
    rows = np.flatnonzero(np.maximum(np.diff(given.offsets), np.diff(generated.offsets)) <= LONGEST_SENTENCE)
    aligner, counter = (aligner_program(settings.path, name) for name in ALIGNERS[settings.model])
    links: list[list[tuple[int, int]]] = [[] for _ in range(len(given))]
    with scratch_folder() as folder:
        _write_input(folder, given.take(rows), generated.take(rows), aligner_program(settings.path, "mkcls"))
        files = {"s": "given.vcb", "t": "generated.vcb", "c": "pairs.snt"}
        options = files | {"CoocurrenceFile": "pairs.cooc", "o": "out"} | OPTIONS | DUMPS
        if settings.model == "mgiza":
            run_program(folder, counter, "pairs.cooc", *files.values())
            options["ncpus"] = 1  # with more, the result would vary from run to run
        else:
            run_program(folder, counter, *files.values(), output="pairs.cooc")
        run_program(folder, aligner, *(part for name, value in options.items() for part in (f"-{name}", str(value))))
        for path in folder.glob("out.A3.final*"):
            for number, found in read_a3(path):
                links[rows[number]] = found
    return links


def read_a3(path: Path) -> Iterator[tuple[int, list[tuple[int, int]]]]:
    """Each pair's number and (given, generated) links, all counted from 0."""
    lines = (line for _, line in read_model_lines(path))
    for heading, _, aligned in zip(lines, lines, lines, strict=True):
        after_null = enumerate(POSITIONS.findall(aligned)[1:])
        links = [(given, int(position) - 1) for given, positions in after_null for position in positions.split()]
        yield int(PAIR_NUMBER.findall(heading)[0]) - 1, links


def _write_input(folder: Path, given: Sentences, generated: Sentences, mkcls: Path) -> None:
    texts = []
    for name, side in (("given", given), ("generated", generated)):
        texts.append(numbered_lines(side))
        write_model_lines(folder / name, texts[-1])
        entries = zip(numbers_of(side), np.bincount(side.words).tolist(), strict=True)
        write_model_lines(folder / f"{name}.vcb", ["1 UNK 0", *(f"{int(n)} {n} {count}" for n, count in entries)])
        run_program(folder, mkcls, "-c50", "-n2", f"-p{name}", f"-V{name}.vcb.classes", "opt")
    write_model_lines(folder / "pairs.snt", (f"1\n{first}\n{second}" for first, second in zip(*texts, strict=True)))
