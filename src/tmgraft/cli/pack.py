"""Copy an engine with its corrections to a new folder or zip file, which works on any machine."""

import argparse
import shutil
import zipfile
from pathlib import Path

from tmgraft.cli.common import add_engine
from tmgraft.core.errors import InputError
from tmgraft.core.files.atomic import staged
from tmgraft.core.paths import CORRECTIONS_FILE
from tmgraft.engine.manifest import MANIFEST, open_engine
from tmgraft.memory.correction_copies import corrections_path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_engine(parser)
    parser.add_argument("out", type=Path, metavar="OUT", help="the folder to make, or a name that ends in .zip")


def run(arguments: argparse.Namespace) -> None:
    if arguments.out.exists():
        raise InputError(f"{arguments.out} already exists. Give a new name.")
    folder, manifest = open_engine(arguments.folder)
    files = {name: folder / name for name in (MANIFEST, *manifest["files"])}
    if (corrections := corrections_path(folder)).exists():
        files[CORRECTIONS_FILE] = corrections
    with staged(arguments.out) as out:
        if out.suffix.lower() == ".zip":
            with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
                for name, path in files.items():
                    archive.write(path, f"{out.stem}/{name}")
            return
        for name, path in files.items():
            (out / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, out / name)
