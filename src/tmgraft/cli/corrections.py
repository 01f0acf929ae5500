"""List an engine's corrections, the newest first, or withdraw some."""

import argparse

from tmgraft.cli.common import add_database, add_engine
from tmgraft.engine.engine import Engine
from tmgraft.formats.json_lines import json_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_engine(parser)
    parser.add_argument("--withdraw", action="append", default=[], metavar="ID", help="take this correction back")
    parser.add_argument("--json", action="store_true", help="print one object a correction")
    add_database(parser, "use the corrections of")


def run(arguments: argparse.Namespace) -> None:
    engine = Engine.load(arguments.folder, arguments.database)
    for correction_id in arguments.withdraw:
        engine.withdraw(correction_id)
    for one in () if arguments.withdraw else engine.corrections():
        texts = (json_line(one[side]) for side in ("source", "translation"))
        print(json_line(one) if arguments.json else f"{one['id']}  {one['changed']}  {' → '.join(texts)}")
