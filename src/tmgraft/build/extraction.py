"""The first step of a build: from the user's memories to the segment store."""

import hashlib
import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from tmgraft.core.arrays import distinct
from tmgraft.core.errors import InputError
from tmgraft.core.files.checksums import digest_of, sha256_of
from tmgraft.formats.bilingual.columns import NO_HEADER
from tmgraft.formats.memories import read_memories
from tmgraft.formats.segment import Unit
from tmgraft.memory.branches import with_branches
from tmgraft.memory.corrections import CorrectionFile, with_corrections
from tmgraft.memory.store import write_store

logger = logging.getLogger(__name__)


def gather_units(
    memories: Sequence[Path],
    documents: Sequence[tuple[Path, Path]],
    corrections: Sequence[Path],
    settings: Mapping[str, Any],
    counts: Counter[str],
) -> Iterable[Unit]:
    """Everything that the engine is to know. `counts` gains what is repaired and skipped as the units are read."""
    languages, encoding = (settings["source"], settings["target"]), settings["input"]["encoding"]
    units: Iterable[Unit] = read_memories(memories, *languages, counts, encoding) if memories else ()
    if documents:
        from tmgraft.treebank.documents import align_documents  # the compiler is slow to import

        units = chain(units, align_documents(documents, *languages, counts, encoding))
    units = _announcing_guesses(units, counts)
    saved = [addition for path in corrections for addition in CorrectionFile(path, *languages).news()]
    return with_branches(with_corrections(units, saved, counts), counts)


def _announcing_guesses(units: Iterable[Unit], counts: Counter[str]) -> Iterator[Unit]:
    yield from units
    for guess in (what for what in counts if what.startswith(NO_HEADER)):
        logger.warning("%s: %d. A header row that names the languages makes sure of it.", guess, counts[guess])


def store_units(units: Iterable[Unit], store: Path, preferences: Path) -> dict[str, Any]:
    """Write the store, and give its digest and size."""
    seen = write_store(units, store)
    seen.save(preferences)
    ids = distinct(np.array(seen.ids))
    return {
        "digest": digest_of(hashlib.sha256(ids.astype("<u8").tobytes()).hexdigest()),
        "units": len(seen.ids),
        "pairs": len(ids),
    }


def check_unchanged(paths: list[Path], checksums: Mapping[str, str]) -> None:
    """Keep what was read from being filed under the checksum of what a file held before."""
    for path in paths:
        if sha256_of(path) != checksums[str(path)]:
            raise InputError(f"{path} changed while it was being read. Build again once it is complete.")
