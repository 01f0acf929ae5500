"""Outputs that appear whole or not at all, however a job ends."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tmgraft.errors import TmgraftError

PARTIAL_PREFIX = ".partial-"


@contextmanager
def staged(destination: Path) -> Iterator[Path]:
    """A path at which to write a file, folder or link. It becomes `destination` if the block ends without an error."""
    destination.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=PARTIAL_PREFIX, dir=destination.parent, ignore_cleanup_errors=True) as name:
        # A job may outlive its killed build. If the next build has cleared its folder, the witness has gone too.
        witness, partial = Path(name) / ".witness", Path(name) / destination.name
        witness.touch()
        yield partial
        if not witness.exists():
            raise TmgraftError(f"Another build cleared the unfinished {destination}. Run the build again.")
        _flush(partial)
        if partial.is_dir() and not partial.is_symlink() and destination.is_dir():
            return  # Such a job has finished first. The folder's name says that its content is the same.
        partial.replace(destination)


def clear_partial_outputs(results: Path) -> None:
    """Remove what killed jobs were writing."""
    for depth in range(4):
        for folder in list(results.glob("*/" * depth + PARTIAL_PREFIX + "*")):
            (folder / ".witness").unlink(missing_ok=True)
            shutil.rmtree(folder, ignore_errors=True)


def _flush(path: Path) -> None:
    """Put the bytes on the disk, so that neither a power cut nor a late 'disk full' leaves a short file in place."""
    for file in [] if path.is_symlink() else [path, *path.rglob("*")]:
        if file.is_file():
            with file.open("rb") as opened:
                os.fsync(opened.fileno())
