"""The tables, and their version. Version 1 had no table that said so, and is adopted where it is found."""

from typing import Any

from tmgraft.core.errors import StoreError

VERSION = 2
# Writers take this advisory lock, so that `revision` numbers become visible in order and readers miss none.
WRITE_LOCK = 0x746D67
SEGMENTS = """
CREATE TABLE IF NOT EXISTS tmgraft_segments (
    languages text, id numeric(20), source text NOT NULL, target text NOT NULL, occurrences integer NOT NULL,
    changed text NOT NULL, is_correction boolean NOT NULL, revision bigserial, PRIMARY KEY (languages, id));
CREATE INDEX IF NOT EXISTS tmgraft_segments_news ON tmgraft_segments (languages, revision)
"""
# Made by the first load that has contexts.
CONTEXTS = """
CREATE TABLE IF NOT EXISTS tmgraft_contexts (languages text, id numeric(20), context text NOT NULL);
CREATE UNIQUE INDEX IF NOT EXISTS tmgraft_contexts_once ON tmgraft_contexts (languages, id, md5(context))
"""
# `occurrences` now counts loads alone, so that a withdrawal can tell whether the pair is in the memory as well.
# `withdrawals` is counted up by each, which tells running engines to look. Whoever may read the segments may read it.
TO_VERSION_2 = """
CREATE TABLE tmgraft_schema (version integer NOT NULL, withdrawals bigint NOT NULL);
INSERT INTO tmgraft_schema VALUES (2, 0);
GRANT SELECT ON tmgraft_schema TO PUBLIC;
UPDATE tmgraft_segments SET occurrences = 0 WHERE is_correction AND occurrences = 1
"""


def has_table(cursor: Any, name: str) -> bool:
    return cursor.execute("SELECT to_regclass(%s)", [name]).fetchone()[0] is not None


def lock_for_writing(cursor: Any) -> None:
    """The transaction will also be on the disk when it ends, whatever the server's default."""
    cursor.execute(
        "SELECT pg_advisory_xact_lock(%s), CASE current_setting('synchronous_commit') "
        "WHEN 'off' THEN set_config('synchronous_commit', 'local', true) END",
        [WRITE_LOCK],
    )


def prepare_tables(cursor: Any) -> None:
    """A user who may not create tables goes on with version 1, and so cannot withdraw corrections."""
    from psycopg.errors import InsufficientPrivilege, ReadOnlySqlTransaction

    if not has_table(cursor, "tmgraft_segments"):
        lock_for_writing(cursor)
        cursor.execute(SEGMENTS)
    if not has_table(cursor, "tmgraft_schema"):
        try:
            with cursor.connection.transaction():
                lock_for_writing(cursor)
                cursor.execute(
                    "SELECT 1 FROM pg_tables WHERE tablename = 'tmgraft_schema' AND schemaname = current_schema()"
                )
                if not cursor.fetchone():
                    cursor.execute(TO_VERSION_2)
        except InsufficientPrivilege, ReadOnlySqlTransaction:
            return
    (version,) = cursor.execute("SELECT version FROM tmgraft_schema").fetchone()
    if version > VERSION:
        raise StoreError(
            f"The database's tables have version {version}, and this tmgraft knows up to {VERSION}. Upgrade it."
        )
