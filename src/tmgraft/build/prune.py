"""Free the disk of results that the latest build does not use."""

import shutil
from pathlib import Path

from tmgraft.build.checksums import files_under
from tmgraft.build.layout import LOGS, PUBLISHED, RESULTS
from tmgraft.build.outputs import PARTIAL_PREFIX
from tmgraft.build.stages import STAGES
from tmgraft.errors import InputError
from tmgraft.formats.arrays import load_json


def unused_folders(build: Path) -> list[Path]:
    """The stage folders that neither the latest build needs nor a stable name, such as `results/engine`, leads to."""
    records = list((build / PUBLISHED).glob("*.json"))
    if not records:
        raise InputError(f"{build} holds no finished build. Give the folder that 'tmgraft build --out' made.")
    used = {(build / folder).resolve() for record in records for folder in load_json(record)["folders"]}
    names = [*(build / RESULTS).iterdir(), *(build / RESULTS).glob("variants/*/*")]
    used |= {name.resolve().parent for name in names if name.is_symlink()}
    patterns = ["extraction/*", "comparisons/*", *(f"{stage}/*/*" for stage in STAGES if stage != "extraction")]
    folders = (folder for pattern in patterns for folder in sorted((build / RESULTS).glob(pattern)) if folder.is_dir())
    return [folder for folder in folders if folder.resolve() not in used]


def size_of(folder: Path) -> int:
    return sum(file.stat().st_size for file in files_under(folder))


def remove(build: Path, folder: Path) -> None:
    """Remove a stage folder and its logs. It is hidden first, so that no remnant of it can pass for a result."""
    hidden = folder.rename(folder.with_name(f"{PARTIAL_PREFIX}{folder.name}"))
    shutil.rmtree(hidden)
    shutil.rmtree(build / LOGS / folder.relative_to(build / RESULTS), ignore_errors=True)
    if not any(folder.parent.iterdir()):
        folder.parent.rmdir()
