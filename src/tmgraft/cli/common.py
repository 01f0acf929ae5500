"""Arguments and messages that several commands share."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import Source, bytes_source, file_source


def add_languages(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--source", required=True, metavar="CODE", help="the source language, such as en or en-US")
    parser.add_argument("--target", required=True, metavar="CODE", help="the target language")


def add_encoding(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--encoding", help="the encoding of input that is not Unicode, such as cp1252")


def add_engine(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a build's folder, or the engine folder inside it")


def add_database(parser: argparse.ArgumentParser, verb: str) -> None:
    parser.add_argument("--database", action="store_true", help=f"{verb} the PostgreSQL memory in TMGRAFT_DATABASE_URL")


def add_settings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--set", action="append", default=[], metavar="dotted.key=VALUE", help="override a setting")


def add_syntax(parser: argparse.ArgumentParser) -> None:
    from tmgraft.text.syntax.detection import PLAIN, SYNTAXES

    names = [*SYNTAXES, PLAIN]
    explanation = f"read only this syntax; may be repeated (default: told from the job): {', '.join(names)}"
    parser.add_argument("--syntax", action="append", choices=names, metavar="NAME", help=explanation)


def add_cores(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--cores", type=core_count, metavar="N", help="how many cores to use (default: all)")


def core_count(text: str) -> int | None:
    if text == "all":
        return None
    if not text.isdigit() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number or `all`")
    return int(text)


def check_writable(out: Path, inputs: Iterable[Path | None] = ()) -> None:
    """Before any work is done. None of the `inputs` may be overwritten."""
    if out.is_dir() or not out.parent.is_dir():
        raise InputError(f"Cannot write {out}. Give --out the name of a file in a folder that exists.")
    if out.resolve() in (path.resolve() for path in inputs if path):
        raise InputError(f"{out} is an input. Give --out another name.")


def input_source(path: Path | None) -> Source:
    """The named file, or standard input."""
    return bytes_source("standard input", sys.stdin.buffer.read()) if path in (None, Path("-")) else file_source(path)


def report_counts(counts: Counter[str]) -> None:
    for what, count in sorted(counts.items()):
        print(f"{what}: {count}", file=sys.stderr)
