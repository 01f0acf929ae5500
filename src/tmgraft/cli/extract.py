"""Print one JSON object for each segment pair of the memories."""

import argparse
from collections import Counter
from pathlib import Path

from tmgraft.cli.common import add_encoding, add_languages, report_counts
from tmgraft.formats.json_lines import json_line
from tmgraft.formats.memories import read_memories


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("memories", type=Path, nargs="+", metavar="TM", help="files, archives or folders")
    add_languages(parser)
    add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    counts = Counter[str]()
    try:
        for unit in read_memories(arguments.memories, arguments.source, arguments.target, counts, arguments.encoding):
            record = {
                "source": unit.source.text,
                "target": unit.target.text,
                "source_tags": [tag._asdict() for tag in unit.source.tags],
                "target_tags": [tag._asdict() for tag in unit.target.tags],
            }
            print(json_line(record))
            counts["pairs read"] += 1
    finally:
        report_counts(counts)
