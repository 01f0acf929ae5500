"""Load, read and export one language pair's segments."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import cycle, islice
from pathlib import Path
from typing import Any, NamedTuple

from tmgraft.core.errors import StoreError
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.languages import primary_language
from tmgraft.formats.bilingual.tmx_writer import tmx_lines
from tmgraft.formats.segment import Segment, Unit
from tmgraft.memory.corrections import Addition, with_corrections
from tmgraft.memory.database.connection import Connection
from tmgraft.memory.database.schema import CONTEXTS, has_table, lock_for_writing, prepare_tables
from tmgraft.memory.ids import segment_id

COLUMNS = "languages, id, source, target, occurrences, changed, is_correction"
UPSERT = f"""
INSERT INTO tmgraft_segments AS old ({COLUMNS}) {{}} ON CONFLICT (languages, id) DO UPDATE SET
    occurrences = greatest(old.occurrences, excluded.occurrences), changed = greatest(old.changed, excluded.changed),
    is_correction = old.is_correction OR excluded.is_correction,
    revision = CASE WHEN excluded.is_correction THEN excluded.revision ELSE old.revision END
WHERE excluded.is_correction OR excluded.occurrences > old.occurrences OR excluded.changed > old.changed
"""
# Rows are sent to the server before the lock is taken, so that a correction never waits long for it.
STAGING = f"CREATE TEMPORARY TABLE tmgraft_load ON COMMIT DROP AS SELECT {COLUMNS} FROM tmgraft_segments LIMIT 0"
ADD_CONTEXTS = "INSERT INTO tmgraft_contexts SELECT %s, * FROM unnest(%s::numeric[], %s::text[]) ON CONFLICT DO NOTHING"
STATE = "SELECT coalesce(max(revision), 0), to_regclass('tmgraft_schema') FROM tmgraft_segments WHERE languages = %s"
SINCE = """
SELECT id, source, target, changed, is_correction, occurrences, revision FROM tmgraft_segments
WHERE languages = %s AND revision > %s AND revision <= %s AND (is_correction OR %s) ORDER BY revision LIMIT %s
"""
LAST_REVISION = (1 << 63) - 1


class Row(NamedTuple):
    addition: Addition
    occurrences: int
    revision: int


class PostgresStore:
    """A side is stored as JSON: its text, and its tags. Writing has its own connection, so that it delays no reader."""

    def __init__(self, source: str, target: str) -> None:
        self.source, self.target = source, target
        self._languages = " ".join(map(_language_key, (source, target)))
        self._reader, self._writer = Connection(), Connection()
        with self._reader.transaction() as cursor:
            prepare_tables(cursor)

    def load(self, units: Iterable[Unit]) -> int:
        """Add a memory, all or nothing, and give its number of distinct pairs. Loading it twice changes nothing."""
        pairs: dict[int, Addition] = {}
        occurrences, contexts = Counter[int](), set[tuple[int, str]]()
        for unit in units:
            pair = segment_id(unit)
            occurrences[pair] += 1
            contexts.update((pair, context) for context in unit.contexts)
            if pair not in pairs or unit.changed > pairs[pair].unit.changed:
                pairs[pair] = Addition(pair, unit, False)
        with self._writer.transaction() as cursor:
            cursor.execute("SET LOCAL statement_timeout = 0")
            cursor.execute(STAGING)
            with cursor.copy("COPY tmgraft_load FROM STDIN") as copy:
                for pair, addition in pairs.items():
                    copy.write_row(self._values(addition, occurrences[pair]))
            lock_for_writing(cursor)
            cursor.execute(UPSERT.format("SELECT * FROM tmgraft_load"))
            if contexts:
                if not has_table(cursor, "tmgraft_contexts"):
                    cursor.execute(CONTEXTS)
                ids, names = zip(
                    *((pair, json.dumps(name, ensure_ascii=False)) for pair, name in contexts), strict=True
                )
                cursor.execute(
                    ADD_CONTEXTS,
                    [self._languages, list(ids), list(names)],
                )
        return len(pairs)

    def save(self, addition: Addition) -> None:
        """Returns once the correction is durable."""
        with self._writer.transaction() as cursor:
            lock_for_writing(cursor)
            cursor.execute(UPSERT.format("VALUES (%s, %s, %s, %s, %s, %s, %s)"), self._values(addition, 0))

    def withdraw(self, ids: Sequence[int]) -> None:
        """A pair that was loaded as well stays, as an ordinary one."""
        chosen, values = (
            "WHERE languages = %s AND id = ANY(%s::numeric[]) AND is_correction",
            [self._languages, list(ids)],
        )
        with self._writer.transaction() as cursor:
            if not has_table(cursor, "tmgraft_schema"):
                raise StoreError(
                    "The database's tables have version 1. Run any `tmgraft store` command as their owner."
                )
            lock_for_writing(cursor)
            cursor.execute(f"DELETE FROM tmgraft_segments {chosen} AND occurrences = 0", values)
            cursor.execute(f"UPDATE tmgraft_segments SET is_correction = false {chosen}", values)
            cursor.execute("UPDATE tmgraft_schema SET withdrawals = withdrawals + 1")

    def rows(
        self, after: int = 0, until: int = LAST_REVISION, limit: int | None = None, only_corrections: bool = False
    ) -> list[Row]:
        with self._reader.transaction() as cursor:
            found = cursor.execute(SINCE, [self._languages, after, until, not only_corrections, limit]).fetchall()
        return [
            Row(Addition(int(pair), Unit(_segment(source), _segment(target), changed), corrected), count, revision)
            for pair, source, target, changed, corrected, count, revision in found
        ]

    def everything(self) -> list[Row]:
        if not (rows := self.rows()):
            raise StoreError(
                f"The database has no segments for {self.source} to {self.target}. Run `tmgraft store load`."
            )
        return rows

    def state(self) -> tuple[int, int]:
        """The last revision, and the number of withdrawals."""
        with self._reader.transaction() as cursor:
            revision, has_schema = cursor.execute(STATE, [self._languages]).fetchone()
            return revision, cursor.execute("SELECT withdrawals FROM tmgraft_schema").fetchone()[0] if has_schema else 0

    def contexts(self) -> dict[int, list[str]]:
        query = "SELECT id, array_agg(context) FROM tmgraft_contexts WHERE languages = %s GROUP BY id"
        with self._reader.transaction() as cursor:
            rows = cursor.execute(query, [self._languages]) if has_table(cursor, "tmgraft_contexts") else ()
            return {int(pair): sorted(map(json.loads, names)) for pair, names in rows}

    def export(self, path: Path) -> None:
        """Write the memory as TMX, as a build should see it."""
        rows, contexts = self.everything(), self.contexts()
        loaded = (
            addition.unit._replace(context=context)
            for addition, count, _ in rows
            if not addition.is_correction
            for names in [contexts.get(addition.id, [""])]
            for context in islice(cycle(names), max(count, len(names)))
        )
        units = with_corrections(loaded, [row.addition for row in rows if row.addition.is_correction], Counter())
        write_atomically(path, "".join(tmx_lines(((unit, {}) for unit in units), self.source, self.target)).encode())

    def _values(self, addition: Addition, occurrences: int) -> tuple[Any, ...]:
        pair, unit, is_correction = addition
        sides = (json.dumps(side, ensure_ascii=False) for side in unit[:2])
        return self._languages, pair, *sides, occurrences, unit.changed, is_correction


def _language_key(code: str) -> str:
    """Part of the stored format: the subtags as the user wrote them, without a locale's modifier such as `@latin`."""
    _, *subtags = re.split(r"[-_]", re.sub(r"[.@].*", "", code.lower()))
    return "-".join([primary_language(code), *subtags])


def _segment(column: str) -> Segment:
    return Segment.from_json(json.loads(column))
