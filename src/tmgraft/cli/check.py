"""Check anyone's translations against what an engine knows of the memory."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from tmgraft.checks.checker import Checked
from tmgraft.checks.review import worst_first
from tmgraft.checks.warnings import quoted
from tmgraft.cli.common import Output, add_cores, add_encoding, add_engine, add_syntax, report_counts
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.inputs import check_writable
from tmgraft.engine.engine import Engine
from tmgraft.formats.json_lines import json_line
from tmgraft.formats.memories import read_glossary, read_memories


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_engine(parser)
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE", help="anything that a memory can be")
    parser.add_argument("--json", action="store_true", help="print one object for every pair, with its warnings")
    parser.add_argument("--glossary", type=Path, metavar="FILE", help="terms that must be used, as TBX or a table")
    parser.add_argument("--out", type=Output, metavar="REPORT.html", help="write a page, with the worst pairs first")
    parser.add_argument("--strict", action="store_true", help="exit with 1 if there is any warning")
    add_syntax(parser)
    add_encoding(parser)
    add_cores(parser)


def run(arguments: argparse.Namespace) -> int:
    engine, counts = Engine.load(arguments.folder), Counter[str]()
    languages = engine.source_language, engine.target_language
    glossary = read_glossary(arguments.glossary, *languages, arguments.encoding) if arguments.glossary else None
    units = list(read_memories(arguments.files, *languages, counts, arguments.encoding, to_check=True))
    if arguments.out:
        check_writable(arguments.out)
    checked = engine.check(units, glossary, arguments.syntax, arguments.cores, fork=True)
    if arguments.out:
        from tmgraft.evaluation.report.warnings import warnings_page

        title = f"tmgraft check: {', '.join(path.name for path in arguments.files[:3])}"
        page = warnings_page(title, languages, len(checked), worst_first(checked), numbered=True)
        write_atomically(arguments.out, page.encode(errors="replace"))
    if arguments.json or not arguments.out:
        sys.stdout.writelines(_json_lines(checked) if arguments.json else _text_lines(checked))
    flagged = sum(bool(one.findings) for one in checked)
    counts.update(f"warnings of {finding.kind}" for one in checked for finding in one.findings)
    report_counts(+counts)
    print(f"{flagged:,} of {len(checked):,} pairs have a warning", file=sys.stderr)
    return int(arguments.strict and flagged > 0)


def _json_lines(checked: Sequence[Checked]) -> Iterator[str]:
    for one in checked:
        record = {"source": one.unit.source.native(), "target": one.unit.target.native(), "text": one.text}
        yield json_line(record | {"warnings": [warning.as_json() for warning in one.warnings]}) + "\n"


def _text_lines(checked: Sequence[Checked]) -> Iterator[str]:
    for number, one in enumerate(checked, start=1):
        for warning in one.warnings:
            yield f"pair {number} ({quoted(one.source_text)}): {warning.kind}: {warning.message}\n"
