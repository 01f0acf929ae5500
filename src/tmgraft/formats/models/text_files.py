"""Model files as lines of UTF-8 text, compressed when their name ends in `.gz`."""

import gzip
import zlib
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from tmgraft.core.errors import InputError

LINES_PER_WRITE = 50_000


def read_model_lines(path: Path) -> Iterator[tuple[int, str]]:
    """Each line with its number, without the ASCII white space round it. Other spaces may be part of a word."""
    number = 0
    try:
        with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
            for number, line in enumerate(file, start=1):
                yield number, line.strip().decode("utf-8-sig" if number == 1 else "utf-8")
    except UnicodeDecodeError:
        raise InputError(f"{path}, line {number}: not UTF-8. Save the file as UTF-8.") from None
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"Cannot read {path}: {getattr(error, 'strerror', None) or error}.") from None


def write_model_lines(path: Path, lines: Iterable[str]) -> None:
    """Write lines with no time stamp, so that the same model gives the same bytes."""
    remaining = iter(lines)
    with path.open("wb") as raw, gzip.GzipFile("", "wb", 1, raw, mtime=0) if path.suffix == ".gz" else raw as file:
        while chunk := list(islice(remaining, LINES_PER_WRITE)):
            file.write(("\n".join(chunk) + "\n").encode())
