"""A memory that a team shares in PostgreSQL. Its address comes from the environment, and is never shown or stored."""

import json
import os
import re
import tempfile
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import cycle, islice
from pathlib import Path
from threading import Lock
from typing import Any

import numpy as np

from tmgraft.core.errors import SettingsError, StoreError
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.languages import primary_language
from tmgraft.formats.bilingual.tmx_writer import tmx_lines
from tmgraft.formats.segment import Segment, Unit
from tmgraft.memory.corrections import Addition, with_corrections
from tmgraft.memory.index import build_index, write_preferences
from tmgraft.memory.live import LiveMemory
from tmgraft.memory.search import Memory, Ranking
from tmgraft.memory.store import segment_id
from tmgraft.text.prepare import plain_text

URL_VARIABLE = "TMGRAFT_DATABASE_URL"
CONNECT_SECONDS = 5
# Writers take this advisory lock, so that `revision` numbers become visible in order and readers miss none.
WRITE_LOCK = 0x746D67
SCHEMA = """
CREATE TABLE IF NOT EXISTS tmgraft_segments (
    languages text, id numeric(20), source text NOT NULL, target text NOT NULL, occurrences integer NOT NULL,
    changed text NOT NULL, is_correction boolean NOT NULL, revision bigserial, PRIMARY KEY (languages, id));
CREATE INDEX IF NOT EXISTS tmgraft_segments_news ON tmgraft_segments (languages, revision)
"""
# Made by the first load that has contexts, so a database without it needs no migration.
CONTEXTS = """
CREATE TABLE IF NOT EXISTS tmgraft_contexts (languages text, id numeric(20), context text NOT NULL);
CREATE UNIQUE INDEX IF NOT EXISTS tmgraft_contexts_once ON tmgraft_contexts (languages, id, md5(context))
"""
UPSERT = """
INSERT INTO tmgraft_segments AS old (languages, id, source, target, occurrences, changed, is_correction)
VALUES (%s, %s, %s, %s, %s, %s, %s) ON CONFLICT (languages, id) DO UPDATE SET
    occurrences = greatest(old.occurrences, excluded.occurrences), changed = greatest(old.changed, excluded.changed),
    is_correction = old.is_correction OR excluded.is_correction,
    revision = CASE WHEN excluded.is_correction THEN excluded.revision ELSE old.revision END
"""
SINCE = """
SELECT id, source, target, changed, is_correction, occurrences, revision FROM tmgraft_segments
WHERE languages = %s AND revision > %s ORDER BY revision
"""


class PostgresStore:
    """One language pair's segments. A side is stored as JSON: its text, and its tags."""

    def __init__(self, source: str, target: str) -> None:
        self.source, self.target = source, target
        self._languages = " ".join(map(_language_key, (source, target)))
        self._connection: Any = None
        self._lock, self._revision = Lock(), 0
        with self._cursor() as cursor:
            if not _has_table(cursor, "tmgraft_segments"):
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [WRITE_LOCK])
                cursor.execute(SCHEMA)

    def load(self, units: Iterable[Unit]) -> int:
        """Add a memory, all or nothing, and give its number of distinct pairs. Loading it twice changes nothing."""
        pairs: dict[int, Addition] = {}
        occurrences, contexts = Counter[int](), set[tuple[int, str]]()
        for unit in units:
            pair = segment_id(unit)
            occurrences[pair] += 1
            if unit.context:
                contexts.add((pair, unit.context))
            if pair not in pairs or unit.changed > pairs[pair].unit.changed:
                pairs[pair] = Addition(pair, unit, False)
        self._write(((addition, occurrences[pair]) for pair, addition in pairs.items()), contexts)
        return len(pairs)

    def save(self, addition: Addition) -> None:
        self._write([(addition, 1)])

    def news(self) -> list[Addition]:
        return [addition for addition, _ in self._unseen()]

    def export(self, path: Path) -> None:
        """Write the memory as TMX, as a build should see it."""
        rows, contexts = self._everything(), self._contexts()
        loaded = (
            addition.unit._replace(context=context)
            for addition, count in rows
            if not addition.is_correction
            for names in [contexts.get(addition.id, [""])]
            for context in islice(cycle(names), max(count, len(names)))
        )
        units = with_corrections(loaded, [addition for addition, _ in rows if addition.is_correction], Counter())
        write_atomically(path, "".join(tmx_lines(((unit, {}) for unit in units), self.source, self.target)).encode())

    def memory(
        self, matching_text: Callable[[Segment], str] = plain_text, ranking: Ranking | None = None
    ) -> LiveMemory:
        """Index what the database holds now; whatever anyone adds later is fetched before each search."""
        rows, contexts = self._everything(), self._contexts()
        with tempfile.TemporaryDirectory() as name:  # the memory maps outlive the files
            folder = Path(name)
            build_index(((addition.id, addition.unit) for addition, _ in rows), folder, matching_text)
            ids = np.array([addition.id for addition, _ in rows], np.uint64)
            counts, dates = [count for _, count in rows], [addition.unit.changed for addition, _ in rows]
            write_preferences(folder, ids, counts, dates, [contexts.get(pair, []) for pair in ids.tolist()])
            corrections = [addition for addition, _ in rows if addition.is_correction]
            return LiveMemory(Memory(folder, ranking), self, matching_text, corrections)

    def _everything(self) -> list[tuple[Addition, int]]:
        self._revision = 0
        if not (rows := self._unseen()):
            raise StoreError(
                f"The database has no segments for {self.source} to {self.target}. Run `tmgraft store load`."
            )
        return rows

    def _contexts(self) -> dict[int, list[str]]:
        query = "SELECT id, array_agg(context) FROM tmgraft_contexts WHERE languages = %s GROUP BY id"
        with self._cursor() as cursor:
            rows = cursor.execute(query, [self._languages]) if _has_table(cursor, "tmgraft_contexts") else ()
            return {int(pair): sorted(map(json.loads, names)) for pair, names in rows}

    def _unseen(self) -> list[tuple[Addition, int]]:
        with self._cursor() as cursor:
            rows = cursor.execute(SINCE, [self._languages, self._revision]).fetchall()
            self._revision = rows[-1][-1] if rows else self._revision
        return [
            (Addition(int(pair), Unit(_segment(source), _segment(target), changed), corrected), count)
            for pair, source, target, changed, corrected, count, _ in rows
        ]

    def _write(self, rows: Iterable[tuple[Addition, int]], contexts: Collection[tuple[int, str]] = ()) -> None:
        values = [
            (
                self._languages,
                pair,
                *(json.dumps(side, ensure_ascii=False) for side in unit[:2]),
                count,
                unit.changed,
                corrected,
            )
            for (pair, unit, corrected), count in rows
        ]
        with self._cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [WRITE_LOCK])
            cursor.executemany(UPSERT, values)
            if contexts:
                if not _has_table(cursor, "tmgraft_contexts"):
                    cursor.execute(CONTEXTS)
                cursor.executemany(
                    "INSERT INTO tmgraft_contexts VALUES (%s, %s, %s) ON CONFLICT DO NOTHING",
                    [(self._languages, pair, json.dumps(name, ensure_ascii=False)) for pair, name in contexts],
                )

    @contextmanager
    def _cursor(self) -> Iterator[Any]:
        """One transaction. A connection that broke is opened again by the next."""
        try:
            import psycopg
        except ImportError:
            raise SettingsError(
                "The PostgreSQL store needs psycopg. Install tmgraft with its `postgres` extra."
            ) from None
        if not (url := os.environ.get(URL_VARIABLE)):
            raise SettingsError(f"Set {URL_VARIABLE} to the database's connection URL.")
        with self._lock:
            try:
                if self._connection is None or self._connection.closed:
                    options = {"connect_timeout": CONNECT_SECONDS, "client_encoding": "utf8"}
                    self._connection = psycopg.connect(url, autocommit=True, **options)  # type: ignore[arg-type]
                with self._connection.transaction(), self._connection.cursor() as cursor:
                    yield cursor
            except psycopg.Error as error:
                raise StoreError(f"Cannot use the PostgreSQL database in {URL_VARIABLE}: {_cause(error)}.") from None


def _language_key(code: str) -> str:
    """Part of the stored format: the subtags as the user wrote them, without a locale's modifier such as `@latin`."""
    _, *subtags = re.split(r"[-_]", re.sub(r"[.@].*", "", code.lower()))
    return "-".join([primary_language(code), *subtags])


def _has_table(cursor: Any, name: str) -> bool:
    return cursor.execute("SELECT to_regclass(%s)", [name]).fetchone()[0] is not None


def _segment(column: str) -> Segment:
    return Segment.from_json(json.loads(column))


def _cause(error: Any) -> str:
    """Our own words, since the driver's may quote the URL or a segment."""
    text = str(error)
    if "authentication" in text or "password" in text:
        return "the server refused the user name or password"
    if "does not exist" in text:
        return "the database or user does not exist"
    if error.sqlstate and not error.sqlstate.startswith(("08", "57")):
        return f"the server answered {type(error).__name__} (SQLSTATE {error.sqlstate})"
    if type(error).__name__ == "ProgrammingError":
        return "that is not a connection URL"
    return "the server is down or cannot be reached. Start it, or check the host and port"
