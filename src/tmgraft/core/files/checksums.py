"""Checksums of files, and the short digests that name the folders under `results/`."""

import hashlib
import json
from pathlib import Path
from typing import Any

import xxhash

DIGEST_LENGTH = 12
BLOCK_SIZE = 1 << 20


def digest_of(value: Any) -> str:
    """A short name for any value that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:DIGEST_LENGTH]


def files_under(folder: Path) -> list[Path]:
    """Every file in a folder and below it, in a fixed order, but for hidden ones."""
    found = (path for path in folder.rglob("*") if path.is_file())
    return sorted(path for path in found if not any(part.startswith(".") for part in path.relative_to(folder).parts))


def sha256_of(path: Path) -> str:
    """What `sha256sum` prints for a file; for a folder, one checksum over its files' names and checksums."""
    if path.is_dir():
        listing = [(file.relative_to(path).as_posix(), sha256_of(file)) for file in files_under(path)]
        return hashlib.sha256(json.dumps(listing).encode()).hexdigest()
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def xxh3_of(path: Path) -> str:
    """A checksum that is quick enough to take of a whole engine each time it is loaded."""
    checksum, block = xxhash.xxh3_64(), memoryview(bytearray(BLOCK_SIZE))
    with path.open("rb", buffering=0) as file:
        while size := file.readinto(block):
            checksum.update(block[:size])
    return checksum.hexdigest()
