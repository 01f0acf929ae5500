"""Write an engine's models, weights and moses.ini into a new folder, in which stock Moses then runs."""

import argparse
from pathlib import Path

from tmgraft.cli.common import add_encoding, add_engine, input_source
from tmgraft.core.errors import InputError
from tmgraft.core.files.atomic import staged
from tmgraft.core.files.decoding import read_lines
from tmgraft.engine.engine import Engine
from tmgraft.formats.models.text_files import write_model_lines
from tmgraft.formats.segment import Segment
from tmgraft.smt.decoder.options import PHRASE, REORDERED_PHRASE
from tmgraft.smt.moses.export import export_models

INPUT_FILE = "input.txt"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_engine(parser)
    parser.add_argument("out", type=Path, metavar="OUT", help="the folder to make")
    parser.add_argument("--input", type=Path, metavar="FILE", help=f"lines to tokenise for Moses, as OUT/{INPUT_FILE}")
    add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    out = arguments.out.resolve()
    if out.is_dir() and not any(out.iterdir()):
        out.rmdir()
    if out.exists():
        raise InputError(f"{arguments.out} already exists. Name a new folder.")
    models = Engine.load(arguments.folder).models
    with staged(out) as folder:
        folder.mkdir()
        if arguments.input:
            lines = read_lines(input_source(arguments.input), arguments.encoding)
            prepared = (models.restorer.source.prepare(Segment(line)) for line in lines)
            write_model_lines(folder / INPUT_FILE, (" ".join(segment.words) for segment in prepared))
        decoder = models.decoder
        export_models(
            folder,
            models.language_model,
            [decoder.tables[kind] for kind in (PHRASE, REORDERED_PHRASE)],
            models.weights.of_decoder,
            decoder.settings,
        )
