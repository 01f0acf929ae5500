"""Tell which pairs a memory has gained, lost and had reworded between two builds."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.memory.store import read_batches


def memory_changes(old: Array, new: Array, old_store: Path, new_store: Path, examples: int) -> dict[str, Any]:
    """`old` and `new` are the ids of the stores. Without the stores, a rewording counts as a loss and a gain."""
    rows = np.flatnonzero(~np.isin(old, new)), np.flatnonzero(~np.isin(new, old))
    gone, come = map(_targets_by_source, (old_store, new_store), rows, strict=True)
    reworded = []
    for source in (source for source in come if source in gone):
        while gone[source] and come[source]:
            reworded.append({"source": source, "old": gone[source].pop(), "new": come[source].pop()})

    def listed(targets: dict[str, list[str]], side: str) -> list[dict[str, str]]:
        return [{"source": source, side: target} for source, own in targets.items() for target in own][:examples]

    return {
        "pairs": [len(old), len(new)],
        "added": len(rows[1]) - len(reworded),
        "removed": len(rows[0]) - len(reworded),
        "reworded": len(reworded),
        "examples": {"added": listed(come, "new"), "removed": listed(gone, "old"), "reworded": reworded[:examples]},
    }


def _targets_by_source(store: Path, rows: Array) -> dict[str, list[str]]:
    targets = defaultdict[str, list[str]](list)
    for _, pairs in read_batches(store, rows) if store.is_file() and len(rows) else ():
        for source, _, target, _ in pairs:
            targets[source].append(target)
    return targets
