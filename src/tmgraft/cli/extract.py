"""`tmgraft extract`: one JSON object for each pair of a memory."""

import argparse
import json
from collections import Counter
from pathlib import Path

from tmgraft.cli.common import add_encoding, add_languages, report_counts
from tmgraft.formats.memories import read_memories

# JSON allows these raw, but some tools would split the line at them.
UNICODE_BREAKS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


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


def json_line(record: object) -> str:
    return json.dumps(record, ensure_ascii=False).translate(UNICODE_BREAKS)
