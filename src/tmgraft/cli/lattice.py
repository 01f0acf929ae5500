"""Translate word lattices in Moses's PLF with mode `patterns`, one output line for each."""

import argparse
import math
import sys
from pathlib import Path
from typing import cast

from tmgraft.cli.common import Output, add_encoding, add_engine, input_source
from tmgraft.core.errors import SettingsError
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.inputs import check_writable
from tmgraft.engine.engine import Engine
from tmgraft.formats.json_lines import json_line
from tmgraft.formats.models.plf import read_lattices
from tmgraft.modes.patterns.mode import PatternMode


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_engine(parser)
    parser.add_argument("input", type=Path, nargs="?", metavar="INPUT", help="a PLF file (default: standard input)")
    parser.add_argument("--out", type=Output, metavar="FILE", help="write here (default: standard output)")
    parser.add_argument("--json", action="store_true", help="print one object a lattice, with its chosen path and cost")
    parser.add_argument("--acoustic-weight", type=_weight, metavar="W", help="the weight of the lattice's own scores")
    add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    engine = Engine.load(arguments.folder)
    if "patterns" not in engine.modes:
        raise SettingsError(f"{arguments.folder} has no patterns. Build it again with --set patterns.enabled=true.")
    translator, restorer = cast(PatternMode, engine.load_mode("patterns")).translator, engine.models.restorer
    lines = []
    for lattice in read_lattices(input_source(arguments.input), arguments.encoding):
        source, draft, cost = translator.translate_lattice(lattice, restorer.source, arguments.acoustic_weight)
        text = restorer.restore(source, draft).text
        record = {"source": source.segment.text, "translation": text, "cost": round(cost, 4)}
        lines.append((json_line(record) if arguments.json else text) + "\n")
    if arguments.out in (None, Path("-")):
        sys.stdout.writelines(lines)
    else:
        check_writable(arguments.out)
        write_atomically(arguments.out, "".join(lines).encode())


def _weight(text: str) -> float:
    try:
        if math.isfinite(float(text)) and float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of 0 or more")
