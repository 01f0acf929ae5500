"""Find and run the programs of a Moses or GIZA++ installation."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from tmgraft.core.errors import SettingsError, TmgraftError

# Each aligner's own program and its counter of co-occurrences. Both also need mkcls.
ALIGNERS = {"giza": ("GIZA++", "snt2cooc.out"), "mgiza": ("mgiza", "snt2cooc")}
ALIGNER_FOLDERS = (".", "bin", "GIZA++-v2", "mkcls-v2", "mgizapp/bin")
DECODER, LMPLZ, TRAIN_MODEL = "bin/moses", "bin/lmplz", "scripts/training/train-model.perl"
TRAINING_PROGRAMS = (LMPLZ, TRAIN_MODEL, "bin/extract", "bin/score", "bin/consolidate", "bin/lexical-reordering-score")
# Moses's scripts paste paths into shell commands without quoting them.
SHELL_SAFE = re.compile(r"[\w./+-]+")
SHOWN_CHARACTERS = 400


def aligner_program(installation: str | None, name: str) -> Path:
    return _find("alignment.path", installation, [Path(folder, name) for folder in ALIGNER_FOLDERS])


def moses_program(installation: str | None, name: str) -> Path:
    return _find("moses.path", installation, [Path(name)])


def check_programs(settings: Mapping[str, Any]) -> None:
    """Refuse settings that would need a program which is not there."""
    alignment, moses = settings["alignment"], settings["moses"]
    for name in (*ALIGNERS[alignment["model"]], "mkcls") if alignment["model"] in ALIGNERS else ():
        aligner_program(alignment["path"], name)
    if moses["decode"]:
        moses_program(moses["path"], DECODER)
    if moses["train"]:
        for name in TRAINING_PROGRAMS:
            moses_program(moses["path"], name)
        if not shutil.which("perl"):
            raise SettingsError("moses.train needs perl, which is not on the PATH. Install it.")
        check_shell_safe(Path(moses["path"]), "Move the installation")


def check_shell_safe(path: Path, remedy: str) -> None:
    if not SHELL_SAFE.fullmatch(str(path.resolve())):
        raise SettingsError(f"Moses's scripts cannot work in {path}. {remedy} to a path without spaces or quotes.")


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with TemporaryDirectory(prefix="tmgraft-") as name:
        yield Path(name)


def run_program(folder: Path, *command: Path | str, output: str | None = None) -> None:
    """Run a program in `folder`, with its standard output going to the file of that name, or else to ours."""
    environment = {"USER": "tmgraft", **os.environ}  # GIZA++ crashes without it
    with ExitStack() as stack:
        stdout = stack.enter_context((folder / output).open("wb")) if output else None
        done = subprocess.run(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=stdout, stderr=subprocess.PIPE
        )
    if done.returncode:
        raise program_failed(command[0], done.returncode, done.stderr)


def program_failed(program: Path | str, status: int, said: bytes) -> TmgraftError:
    last_words = " ".join(said.decode(errors="replace").split())[-SHOWN_CHARACTERS:]
    return TmgraftError(f"{program} ended with status {status}: {last_words}")


def _find(setting: str, installation: str | None, places: list[Path]) -> Path:
    name = places[0].name
    if not installation:
        raise SettingsError(f"These settings need the program {name}. Set {setting} to your installation's folder.")
    for path in (Path(installation) / place for place in places):
        if path.is_file() and os.access(path, os.X_OK):
            return path
    raise SettingsError(f"The program {name} is not in {installation}. Build it there, or correct {setting}.")
