"""The first step of a build: from the user's memories to the segment store."""

import hashlib
import logging
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from tmgraft.build.layout import PREFERENCES, SEGMENTS, SUMMARY
from tmgraft.core.arrays import Array, distinct
from tmgraft.core.errors import InputError
from tmgraft.core.extras import require_extra
from tmgraft.core.files.atomic import staged
from tmgraft.core.files.checksums import digest_of, sha256_of
from tmgraft.formats.arrays import save_json
from tmgraft.formats.bilingual.columns import NO_HEADER
from tmgraft.formats.memories import read_memories
from tmgraft.formats.segment import Unit
from tmgraft.memory.branches import with_branches
from tmgraft.memory.corrections import CorrectionFile, with_corrections
from tmgraft.memory.ids import segment_id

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
        require_extra("documents", "Aligning documents")
        from tmgraft.treebank.documents import align_documents

        units = chain(units, align_documents(documents, *languages, counts, encoding))
    saved = [addition for path in corrections for addition in CorrectionFile(path, *languages).news()]
    return with_branches(with_corrections(units, saved, counts), counts)


def announce_guesses(counts: Mapping[str, int]) -> None:
    for guess in (what for what in counts if what.startswith(NO_HEADER)):
        logger.warning("%s: %d. A header row that names the languages makes sure of it.", guess, counts[guess])


def survey_inputs(settings: Mapping[str, Any], store: Path | None) -> dict[str, Any]:
    """Return the summary that the extraction will have, and fill the folder `store` for it, to spare a second reading.

    Without a `store` only the ids are held, which needs little memory.
    """
    memories, corrections = (list(map(Path, settings[name])) for name in ("memories", "corrections"))
    documents = list(zip(*(map(Path, settings["documents"][side]) for side in ("source", "target")), strict=True))
    units = gather_units(memories, documents, corrections, settings, counts := Counter[str]())
    if not store:
        return summary_of(np.fromiter(map(segment_id, units), np.uint64))
    with staged(store, replace_folder=True) as folder:
        folder.mkdir()
        summary = store_units(units, counts, folder / SEGMENTS, folder / PREFERENCES)
        save_json(folder / SUMMARY, summary)
    return summary


def store_units(units: Iterable[Unit], counts: Counter[str], segments: Path, preferences: Path) -> dict[str, Any]:
    """Write the segment store, and return its summary."""
    from tmgraft.memory.store import write_store  # Arrow is too slow to load for a dry run

    seen = write_store(units, segments)
    seen.save(preferences)
    return summary_of(np.array(seen.ids)) | {"counts": counts}


def summary_of(ids: Array) -> dict[str, Any]:
    """Return the digest and size of a memory whose units have these ids."""
    pairs = distinct(ids)
    digest = digest_of(hashlib.sha256(pairs.astype("<u8").tobytes()).hexdigest())
    return {"digest": digest, "units": len(ids), "pairs": len(pairs)}


def check_unchanged(paths: list[Path], checksums: Mapping[str, str]) -> None:
    """Keep what was read from being filed under the checksum of what a file held before."""
    for path in paths:
        if sha256_of(path) != checksums[str(path)]:
            raise InputError(f"{path} changed while it was being read. Build again once it is complete.")
