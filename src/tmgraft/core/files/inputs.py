"""Keep a command from overwriting a file that it reads, and from reading one that changes meanwhile."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from tmgraft.core.errors import InputError

# The device and inode of each file that the running command reads. They identify it under any of its names.
_inputs: ContextVar[set[tuple[int, int]] | None] = ContextVar("inputs", default=None)


@contextmanager
def protecting_inputs() -> Iterator[None]:
    """Within the block, no file that was passed to `note_input` can be written."""
    token = _inputs.set(set())
    try:
        yield
    finally:
        _inputs.reset(token)


def note_input(file: Path | int) -> None:
    """Record that the command reads a file, which is given by its path or its descriptor."""
    if (inputs := _inputs.get()) is not None:
        with suppress(OSError):
            if stat.S_ISREG((status := os.stat(file)).st_mode):  # noqa: PTH116
                inputs.add((status.st_dev, status.st_ino))


def check_writable(path: Path, in_place: bool = False) -> None:
    """Refuse to replace an input, unless it is filled `in_place`, or a file that would not keep its mode and owner."""
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"Cannot write {path}. Give the name of a file in a folder that exists.")
    if not path.is_file():
        return
    status = path.stat()
    if not in_place and (status.st_dev, status.st_ino) in (_inputs.get() or ()):
        raise InputError(f"{path} is an input of this command, and would be overwritten. Give the output another name.")
    if not status.st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH) or not os.access(path, os.W_OK):
        raise InputError(f"{path} is read-only. Make it writable, or give the output another name.")
    if hasattr(os, "geteuid") and os.geteuid() not in (0, status.st_uid):
        raise InputError(f"{path} belongs to another user, and would become yours. Give the output another name.")


def stamp_of(path: Path) -> tuple[int, int, int] | None:
    """Return a value that changes whenever the file is saved. It is None if there is no such file."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


def check_unchanged(path: Path, stamp: tuple[int, int, int] | None) -> None:
    if stamp_of(path) != stamp:
        raise InputError(f"{path} changed while it was in use, and is left as it is. Run the command again.")
