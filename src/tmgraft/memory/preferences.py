"""How often, how lately and in which contexts each pair was seen. That settles ties; nothing is trained on it."""

from array import array
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np
from xxhash import xxh3_64_intdigest

from tmgraft.core.arrays import distinct, ranked
from tmgraft.formats.compact import save_compact


class Occurrences:
    """`ids` has one for each call of `add`."""

    def __init__(self) -> None:
        self.ids, self._counts, self._dates, self._contexts = array("Q"), array("q"), array("q"), array("Q")

    def add(self, segment_id: int, changed: str = "", contexts: Sequence[str] = (), count: int = 1) -> None:
        self.ids.append(segment_id)
        self._counts.append(count)
        self._dates.append(_date_number(changed))
        for name in filter(None, contexts):
            self._contexts.append(context_key(segment_id, name))

    def save(self, folder: Path) -> None:
        """A row for each pair, in the order of their ids. Only the order of the dates matters."""
        ids, rows = ranked(np.array(self.ids))
        latest = np.zeros(len(ids), np.int64)
        np.maximum.at(latest, rows, np.array(self._dates))
        table = np.column_stack([np.bincount(rows, self._counts, len(ids)).astype(np.int64), ranked(latest)[1]])
        save_compact(folder, {"preferences": table, "contexts": distinct(np.array(self._contexts))})


def context_key(segment_id: int, context: str) -> int:
    """Stands for a pair having been stored under a context."""
    return xxh3_64_intdigest(context.encode(errors="replace"), segment_id)


@lru_cache(maxsize=1024)
def _date_number(date: str) -> int:
    return int("".join(filter(str.isdecimal, date)).ljust(14, "0")[:14])
