"""Index the database's segments for fuzzy search. Run as a module, it does so beside a server that goes on working."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from tmgraft.core.errors import StoreError
from tmgraft.memory.database.store import PostgresStore, Row
from tmgraft.memory.index import build_index
from tmgraft.memory.preferences import Occurrences
from tmgraft.memory.search import Memory, Ranking
from tmgraft.text.prepare import Preparer
from tmgraft.text.rules import TokenRules

NICENESS = 15


def index_here(store: PostgresStore, rows: Sequence[Row], preparer: Preparer, ranking: Ranking | None) -> Memory:
    with tempfile.TemporaryDirectory() as name:  # the memory maps outlive the files
        _write_index(store, rows, preparer, Path(name))
        return Memory(Path(name), ranking)


def index_apart(store: PostgresStore, preparer: Preparer, ranking: Ranking | None) -> Memory:
    """In a process of its own, since this one's threads share one interpreter."""
    with tempfile.TemporaryDirectory() as name:
        order = json.dumps([store.source, store.target, preparer.rules._asdict(), name])
        done = subprocess.run([sys.executable, "-m", __name__], input=order, text=True, capture_output=True)
        if done.returncode:
            raise StoreError("The database's new rows could not be indexed.")
        return Memory(Path(name), ranking)


def _write_index(store: PostgresStore, rows: Sequence[Row], preparer: Preparer, folder: Path) -> None:
    """What is only a correction is left out, since it may be withdrawn."""
    loaded, contexts = [row for row in rows if row.occurrences], store.contexts()
    build_index((row.addition[:2] for row in loaded), folder, preparer.matching_text)
    seen = Occurrences()
    for row in loaded:
        seen.add(row.addition.id, row.addition.unit.changed, contexts.get(row.addition.id, ()), row.occurrences)
    seen.save(folder)


if __name__ == "__main__":
    os.nice(NICENESS)
    source, target, rules, place = json.load(sys.stdin)
    database = PostgresStore(source, target)
    _write_index(database, database.everything(), Preparer(source, TokenRules(**rules)), Path(place))
