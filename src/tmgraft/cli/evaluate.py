"""Score an engine on a test set, by fuzzy-match band."""

import argparse
from collections import Counter
from pathlib import Path

from tmgraft.cli.common import add_cores, add_encoding, add_engine, report_counts
from tmgraft.engine.engine import Engine
from tmgraft.evaluation.outputs import translate_test_set
from tmgraft.evaluation.scores import measure_outputs, score_by_band
from tmgraft.evaluation.tables import format_scores
from tmgraft.formats.json_lines import json_line
from tmgraft.formats.memories import read_memories


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_engine(parser)
    parser.add_argument("test", type=Path, nargs="+", metavar="TEST", help="a memory, or two line-parallel text files")
    parser.add_argument("--mode", action="append", help="score this mode; may be repeated (default: every mode)")
    parser.add_argument("--out", type=Path, metavar="FOLDER", help="also write tables, plots and translations here")
    parser.add_argument("--json", action="store_true", help="print the scores as one object")
    add_encoding(parser)
    add_cores(parser)


def run(arguments: argparse.Namespace) -> None:
    engine, counts = Engine.load(arguments.folder), Counter[str]()
    languages = engine.source_language, engine.target_language
    test = list(read_memories(arguments.test, *languages, counts, arguments.encoding))
    report_counts(counts)
    if arguments.out:
        arguments.out.mkdir(parents=True, exist_ok=True)
    outputs = translate_test_set(engine, test, threads=arguments.cores, modes=arguments.mode)
    if arguments.out:
        from tmgraft.evaluation.files import save_evaluation  # loads matplotlib

        scores = save_evaluation(outputs, arguments.out)
    else:
        scores = score_by_band(outputs, measure_outputs(outputs))
    print(json_line(scores._asdict()) if arguments.json else format_scores(scores).rstrip())
