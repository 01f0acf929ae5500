"""Build an engine from JupyterLab's French messages, then print some of its translations and its scores."""

import argparse
import json
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path

from tmgraft.build.layout import RESULTS
from tmgraft.build.runner import run_workflow
from tmgraft.engine import Engine
from tmgraft.errors import InputError
from tmgraft.formats.atomic import write_atomically
from tmgraft.formats.segment import Segment, Unit
from tmgraft.formats.tmx_writer import tmx_lines

LANGUAGE_PACK = "jupyterlab_language_pack_fr_FR"
CONTEXT_SEPARATOR = "\x04"
NEW_SEGMENTS = (
    "Restart the kernel",
    "Save the current notebook as a new file",
    "Delete the <b>selected cells</b>",
    "Are you sure you want to delete 12 files?",
    "The file %1 could not be opened.",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder to build in")


def run(arguments: argparse.Namespace) -> None:
    folder = arguments.out
    tmx = "".join(tmx_lines(((unit, {}) for unit in demo_units()), "en", "fr"))
    folder.mkdir(parents=True, exist_ok=True)
    write_atomically(folder / "jupyterlab.tmx", tmx.encode())
    settings = {"memories": ["jupyterlab.tmx"], "source": "en", "target": "fr"}
    run_workflow(folder, settings, ["--cores", "all"], verbose=False)
    for result in Engine.load(folder).translate(NEW_SEGMENTS):
        print(f"\n{result.source}\n{result.translation}    (best match: {result.fms:.0f}%)")
    print("\n" + (folder / RESULTS / "scores" / "scores.txt").read_text(encoding="utf-8"))
    print(f"Read {folder / RESULTS / 'report.html'}, or translate your own lines with: tmgraft translate {folder}")


def demo_units() -> Iterator[Unit]:
    """The messages of the language pack (BSD licence, by the Jupyter translators), each in its singular form."""
    try:
        catalogues = files(LANGUAGE_PACK) / "locale" / "fr_FR" / "LC_MESSAGES"
    except ModuleNotFoundError:
        raise InputError("The demo's messages are not installed. Install tmgraft with its `demo` extra.") from None
    for name in sorted(file.name for file in catalogues.iterdir() if file.name.endswith(".json")):
        for message, forms in json.loads((catalogues / name).read_bytes()).items():
            if message and forms[0]:
                yield Unit(Segment(message.rpartition(CONTEXT_SEPARATOR)[2].strip()), Segment(forms[0].strip()))
