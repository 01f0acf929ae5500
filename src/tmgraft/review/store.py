"""Keep jobs in an SQLite file. Every change is on the disk before it is answered, and several servers may share it."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from threading import RLock
from typing import Any, NamedTuple

from tmgraft.core.errors import StoreError
from tmgraft.review.rows import STATES, Row

JOBS_FILE, FORMAT = "jobs.sqlite", 1
# A row is one JSON object. The other columns repeat what rows are searched and counted by.
SCHEMA = f"""
CREATE TABLE IF NOT EXISTS jobs (
    id TEXT PRIMARY KEY, name TEXT, languages TEXT, mode TEXT, created TEXT, notes TEXT, revision INTEGER, content BLOB
);
CREATE TABLE IF NOT EXISTS rows (
    job TEXT REFERENCES jobs ON DELETE CASCADE, number INTEGER, state TEXT, is_warned INTEGER, words INTEGER,
    revision INTEGER, due INTEGER, source TEXT, searched TEXT, row TEXT, PRIMARY KEY (job, number)
);
CREATE INDEX IF NOT EXISTS counted ON rows (job, state, is_warned, words, due);
CREATE INDEX IF NOT EXISTS changed ON rows (job, revision);
CREATE INDEX IF NOT EXISTS to_draft ON rows (job, number) WHERE due > 0;
PRAGMA user_version = {FORMAT};
"""


class JobRecord(NamedTuple):
    """`languages` is a pair such as `en|fr`, and `notes` says what was skipped or repaired in the file."""

    id: str
    name: str
    languages: str
    mode: str
    created: str = ""
    notes: Sequence[str] = ()


class Filter(NamedTuple):
    states: Sequence[str] = STATES
    is_warned: bool = False
    containing: str = ""


class JobStore:
    """The file is made when the first job is added, so that an engine in a read-only folder can still be served."""

    def __init__(self, path: Path) -> None:
        self.path, self._lock = path, RLock()
        self._connection: sqlite3.Connection | None = None

    @contextmanager
    def changing(self) -> Iterator[None]:
        """What is read and written inside is one transaction."""
        with self._opened() as connection:
            connection.execute("BEGIN IMMEDIATE")
            with connection:
                yield

    def jobs(self) -> list[JobRecord]:
        """Return the jobs, the newest first."""
        query = "SELECT id, name, languages, mode, created, notes FROM jobs ORDER BY rowid DESC"
        found = self._run(query) if self.path.exists() else []
        return [JobRecord(*one)._replace(notes=json.loads(one[-1])) for one in found]

    def add(self, job: JobRecord, content: bytes) -> None:
        created = datetime.now(UTC).isoformat(timespec="seconds")
        values = *job[:4], created, json.dumps(job.notes), content
        self._run("INSERT OR IGNORE INTO jobs VALUES (?, ?, ?, ?, ?, ?, 0, ?)", *values)

    def delete(self, job: str) -> None:
        self._run("DELETE FROM jobs WHERE id = ?", job)

    def content(self, job: str) -> bytes:
        return bytes(self._run("SELECT content FROM jobs WHERE id = ?", job)[0][0])

    def revision(self, job: str) -> int:
        return int(self._run("SELECT coalesce(max(revision), 0) FROM jobs WHERE id = ?", job)[0][0])

    def save(self, job: str, rows: Iterable[Row]) -> None:
        """Write rows under a new revision. Call it while `changing`."""
        for (revision,) in self._run("UPDATE jobs SET revision = revision + 1 WHERE id = ? RETURNING revision", job):
            for row in rows:
                row.revision = revision
                texts = [row.source, *(one.text for one in row.texts), row.entries[0].key]
                counted = row.state, row.is_warned, row.words, revision, row.due
                values = job, row.number, *counted, row.source, "\n".join(texts).casefold(), row.to_json()
                self._run("INSERT OR REPLACE INTO rows VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", *values)

    def remove(self, job: str, numbers: Iterable[int]) -> None:
        self._run("DELETE FROM rows WHERE job = ? AND number IN (SELECT value FROM json_each(?))", job, _json(numbers))

    def make_due(self, job: str, numbers: Iterable[int]) -> None:
        query = "UPDATE rows SET due = ? WHERE job = ? AND number IN (SELECT value FROM json_each(?))"
        self._run(query, self.revision(job), job, _json(numbers))

    def row(self, job: str, number: int) -> Row | None:
        return next(iter(self._rows(job, "number = ?", number)), None)

    def rows(self, job: str, states: Sequence[str] = STATES) -> list[Row]:
        return self.page(job, Filter(states), 0, -1)

    def page(self, job: str, wanted: Filter, start: int, count: int, backwards: bool = False) -> list[Row]:
        """Return `count` rows from the number `start` on, or those before it. The nearest comes first."""
        condition = "state IN (SELECT value FROM json_each(?)) AND is_warned >= ? AND instr(searched, ?) AND number "
        condition += "< ? ORDER BY number DESC LIMIT ?" if backwards else ">= ? ORDER BY number LIMIT ?"
        values = _json(wanted.states), wanted.is_warned, wanted.containing.casefold(), start, count
        return self._rows(job, condition, *values)

    def changed(self, job: str, since: int, first: int, last: int, states: Sequence[str] = STATES) -> list[Row]:
        condition = "revision > ? AND number BETWEEN ? AND ? AND state IN (SELECT value FROM json_each(?))"
        return self._rows(job, condition, since, first, last, _json(states))

    def due(self, job: str, start: int, count: int) -> list[Row]:
        """Return rows that need a draft, those from `start` on first."""
        condition = "due > 0 AND number >= ? ORDER BY number LIMIT ?"
        return self._rows(job, condition, start, count) or self._rows(job, condition, 0, count)

    def sources(self, job: str, states: Sequence[str]) -> list[tuple[int, str]]:
        query = "SELECT number, source FROM rows WHERE job = ? AND state IN (SELECT value FROM json_each(?))"
        return self._run(query, job, _json(states))

    def progress(self, job: str) -> dict[str, Any]:
        """Return the rows and words in each state, and the number of rows with a warning and of those to be drafted."""
        query = (
            "SELECT state, count(*), sum(words), sum(is_warned), sum(due > 0) FROM rows WHERE job = ? GROUP BY state"
        )
        found = dict.fromkeys(STATES, (0, 0, 0, 0)) | {one[0]: one[1:] for one in self._run(query, job)}
        return {
            "rows": {state: own[0] for state, own in found.items()},
            "words": {state: own[1] for state, own in found.items()},
            "warned": sum(own[2] for own in found.values()),
            "to_draft": sum(own[3] for own in found.values()),
        }

    def _rows(self, job: str, condition: str, *values: object) -> list[Row]:
        rows = []
        for text, due in self._run(f"SELECT row, due FROM rows WHERE job = ? AND {condition}", job, *values):
            rows.append(Row.from_json(text))
            rows[-1].due = due
        return rows

    def _run(self, query: str, *values: object) -> list[Any]:
        with self._opened() as connection:
            return connection.execute(query, values).fetchall()

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        with self._lock:
            try:
                self._connection = self._connection or self._connect()
                yield self._connection
            except sqlite3.Error as error:
                raise StoreError(
                    f"The jobs in {self.path} cannot be used ({error}). --jobs names another file."
                ) from None

    def _connect(self) -> sqlite3.Connection:
        connection = sqlite3.connect(self.path, check_same_thread=False, isolation_level=None)
        if (found := connection.execute("PRAGMA user_version").fetchone()[0]) > FORMAT:
            connection.close()
            raise StoreError(f"{self.path} was written by a later tmgraft. Upgrade this one to open its jobs.")
        connection.executescript(SCHEMA * (not found) + "PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;")
        return connection


def _json(items: Iterable[object]) -> str:
    return json.dumps(list(items))
