"""Write files and folders so that a reader, or a rerun after a crash, sees all of them or nothing."""

import ctypes
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

AT_CURRENT_FOLDER, RENAME_EXCHANGE = -100, 2


def write_atomically(path: Path, data: bytes) -> None:
    if path.exists() and not path.is_file():  # a pipe or a device
        path.write_bytes(data)
        return
    path = path.resolve()
    partial = _partial(path)
    try:
        partial.write_bytes(data)
        if path.exists():
            shutil.copymode(path, partial)
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """A scratch folder that takes the place of `path` when the block ends without an error."""
    partial = _partial(path)
    shutil.rmtree(partial, ignore_errors=True)
    partial.mkdir(parents=True)
    try:
        yield partial
        if not path.exists():
            partial.rename(path)
        else:
            _exchange(partial, path)
    finally:
        shutil.rmtree(partial, ignore_errors=True)


def _partial(path: Path) -> Path:
    return path.with_name(f".{path.name}.partial-{os.getpid()}")


def _exchange(first: Path, second: Path) -> None:
    """Swap two folders: in one step on Linux's local file systems, and by three renames elsewhere."""
    swap = getattr(ctypes.CDLL(None), "renameat2", None)
    if swap and swap(AT_CURRENT_FOLDER, bytes(first), AT_CURRENT_FOLDER, bytes(second), RENAME_EXCHANGE) == 0:
        return
    aside = first.with_name(first.name + "-old")
    second.rename(aside)
    first.rename(second)
    aside.rename(first)
