"""The first step of a build: from the user's memories to the segment store."""

import hashlib
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tmgraft.build.checksums import digest_of, sha256_of
from tmgraft.errors import InputError
from tmgraft.formats.memories import read_memories
from tmgraft.memory.store import write_occurrences, write_store


def extract_memories(
    memories: list[Path], settings: Mapping[str, Any], store: Path, occurrences: Path
) -> dict[str, Any]:
    """Write the store, and give its digest and the counts of what was read, repaired and skipped."""
    counts = Counter[str]()
    units = read_memories(memories, settings["source"], settings["target"], counts, settings["input"]["encoding"])
    found = write_store(units, store)
    write_occurrences(occurrences, found)
    return {
        "digest": digest_of(hashlib.sha256(found.ids.astype("<u8").tobytes()).hexdigest()),
        "units": int(found.counts.sum()),
        "pairs": len(found.ids),
        "counts": counts,
    }


def check_unchanged(paths: list[Path], checksums: Mapping[str, str]) -> None:
    """Keep what was read from being filed under the checksum of what a file held before."""
    for path in paths:
        if sha256_of(path) != checksums[str(path)]:
            raise InputError(f"{path} changed while it was being read. Build again once it is complete.")
