"""Load memories into the PostgreSQL database in TMGRAFT_DATABASE_URL, or export what it holds as TMX."""

import argparse
from collections import Counter
from pathlib import Path

from tmgraft.cli.common import Output, add_encoding, add_languages, report_counts
from tmgraft.formats.memories import read_memories
from tmgraft.memory.database.store import PostgresStore


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    load = actions.add_parser("load", help="add memories to the database")
    load.add_argument("memories", type=Path, nargs="+", metavar="TM", help="files, archives or folders")
    add_encoding(load)
    export = actions.add_parser("export", help="write the database, corrections included, as TMX")
    export.add_argument("out", type=Output, metavar="FILE")
    for action in (load, export):
        add_languages(action)


def run(arguments: argparse.Namespace) -> None:
    store, counts = PostgresStore(arguments.source, arguments.target), Counter[str]()
    if arguments.action == "export":
        store.export(arguments.out)
        return
    units = read_memories(arguments.memories, arguments.source, arguments.target, counts, arguments.encoding)
    counts["distinct pairs loaded"] = store.load(units)
    report_counts(counts)
