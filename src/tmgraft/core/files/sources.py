"""Read the bytes of a file that a user names, which may be compressed, or a pipe."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path, PurePath
from typing import IO, NamedTuple, cast

from tmgraft.core.errors import InputError
from tmgraft.core.files import limits
from tmgraft.core.files.inputs import check_unchanged, note_input, stamp_of

CHUNK_BYTES = 1 << 18
GZIP_MARK = b"\x1f\x8b"
UNPACKING_ERRORS = (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError)


class Source(NamedTuple):
    """One file's bytes. `name` is for messages, and `stored_size` is its size as it lies on disk.

    A `live` source is a pipe or a terminal, whose bytes are handed on as they arrive. `check_unchanged` raises an
    error if the file has been saved since it was first opened.
    """

    name: str
    opener: Callable[[], IO[bytes]]
    stored_size: int
    live: bool = False
    check_unchanged: Callable[[], None] = lambda: None

    @property
    def suffix(self) -> str:
        return suffix_of(self.name)

    def chunks(self) -> Iterator[bytes]:
        expanded = 0
        try:
            with self.opener() as raw:
                buffered = cast(io.BufferedReader, raw)
                packed = buffered.peek(len(GZIP_MARK)).startswith(GZIP_MARK)
                read = gzip.GzipFile(fileobj=raw).read if packed else buffered.read1 if self.live else raw.read
                while chunk := read(CHUNK_BYTES):
                    self.check_unchanged()
                    expanded += len(chunk)
                    if packed:
                        check_expansion(self.name, min(raw.tell(), self.stored_size), expanded)
                    yield chunk
                self.check_unchanged()
        except UNPACKING_ERRORS as error:
            raise unreadable(self.name, error) from None


def suffix_of(name: str) -> str:
    return PurePath(name.lower().removesuffix(".gz")).suffix


def file_source(path: Path) -> Source:
    if not path.exists() or path.is_dir():
        raise InputError(f"{path} {'is a folder' if path.is_dir() else 'does not exist'}. Give the path of a file.")
    if not path.is_file():  # a pipe can be read only once
        return bytes_source(str(path), path.read_bytes())
    note_input(path)
    unchanged = partial(check_unchanged, path, stamp_of(path))
    return Source(str(path), lambda: path.open("rb"), path.stat().st_size, check_unchanged=unchanged)


def bytes_source(name: str, data: bytes) -> Source:
    return Source(name, lambda: io.BufferedReader(io.BytesIO(data)), len(data))


def unreadable(name: str, error: Exception) -> InputError:
    if isinstance(error, OSError) and error.strerror:
        return InputError(f"Cannot read {name}: {error.strerror}.")
    return InputError(f"Cannot unpack {name} ({error}). Copy it again, or unpack it and give the plain file.")


def check_expansion(name: str, packed_size: int, size: int) -> None:
    if size > max(limits.FREE_EXPANSION_BYTES, limits.EXPANSION_RATIO * packed_size):
        raise InputError(
            f"{name} expands to over {limits.EXPANSION_RATIO} times its size. "
            "If it is really meant to, unpack it and give the plain file."
        )
