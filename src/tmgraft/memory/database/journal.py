"""Follow the database from a thread of its own, so that a server that is down, slow or busy stops no translation."""

import logging
import time
from collections.abc import Callable, Sequence
from threading import Condition, Thread

from tmgraft.core.errors import TmgraftError
from tmgraft.memory.corrections import Addition, Changes
from tmgraft.memory.database.indexing import index_apart, index_here
from tmgraft.memory.database.store import PostgresStore
from tmgraft.memory.live import LiveMemory
from tmgraft.memory.search import Matcher, Ranking
from tmgraft.text.prepare import Preparer

# A search waits so long for news, and not at all once the database has failed to answer, until it does again.
PATIENCE_SECONDS, RETRY_SECONDS, INDEX_RETRY_SECONDS = 1.0, 0.5, 5.0
# More new rows than this at once are a load, for which the whole memory is indexed again.
MOST_AT_ONCE = 1000
logger = logging.getLogger(__name__)


def database_memory(
    store: PostgresStore,
    preparer: Preparer,
    ranking: Ranking | None = None,
    is_trained: Callable[[int], bool] = lambda _: True,
) -> LiveMemory:
    """Index what the database holds now, and follow it from then on.

    Beside the corrections, the newest rows that the engine was not trained on are additions, so that it learns them.
    """
    withdrawals, rows = store.state()[1], store.everything()
    untrained = [row.addition for row in rows if not row.addition.is_correction and not is_trained(row.addition.id)]
    known = untrained[-MOST_AT_ONCE:] + [row.addition for row in rows if row.addition.is_correction]
    journal = DatabaseJournal(
        store, lambda: index_apart(store, preparer, ranking), known, (rows[-1].revision, withdrawals)
    )
    return LiveMemory(index_here(store, rows, preparer, ranking), journal, preparer.matching_text, known)


class DatabaseJournal:
    def __init__(
        self, store: PostgresStore, index: Callable[[], Matcher], known: Sequence[Addition], state: tuple[int, int]
    ) -> None:
        self._store, self._index, self._state = store, index, state
        self._loaded = [addition for addition in known if not addition.is_correction]
        self._condition, self._pending = Condition(), Changes()
        self._asked = self._started = self._answered = self._loads = 0
        self._is_up, self._is_polling, self._is_indexing = True, False, False

    def save(self, addition: Addition) -> None:
        self._store.save(addition)
        self._is_up = True

    def withdraw(self, ids: Sequence[int]) -> None:
        self._store.withdraw(ids)
        self._is_up = True

    def wait(self) -> None:
        """One poll serves all the searches that asked before it began."""
        with self._condition:
            self._asked = wanted = self._started + 1
            if not self._is_polling:
                self._is_polling = True
                Thread(target=self._poll_while_asked, daemon=True).start()
            if self._is_up and not self._condition.wait_for(lambda: self._answered >= wanted, PATIENCE_SECONDS):
                self._is_up = False

    def changes(self) -> Changes:
        with self._condition:
            pending, self._pending = self._pending, Changes()
            return pending

    def _poll_while_asked(self) -> None:
        """After a failure it goes on until the database answers, asked or not."""
        has_failed = False
        while True:
            with self._condition:
                self._is_polling = self._asked > self._started or has_failed
                if not self._is_polling:
                    return
                self._started += 1
            try:
                found, has_failed = self._poll(), False
            except TmgraftError as error:
                if not has_failed:
                    logger.warning("%s Translating goes on from what is loaded.", error)
                found, has_failed = Changes(), True
            with self._condition:
                added = found.added if found.is_whole else [*self._pending.added, *found.added]
                self._pending = Changes(added, found.is_whole or self._pending.is_whole, self._pending.indexed)
                self._answered, self._is_up = self._started, not has_failed
                self._condition.notify_all()
            time.sleep(RETRY_SECONDS * has_failed)

    def _poll(self) -> Changes:
        (last, withdrawn), state = self._state, self._store.state()
        rows = self._store.rows(last, state[0], MOST_AT_ONCE + 1) if state[0] > last else []
        if is_load := len(rows) > MOST_AT_ONCE:
            rows = self._store.rows(last, state[0], only_corrections=True)
        added = [row.addition for row in rows]
        loaded = [addition for addition in added if not addition.is_correction]
        if is_whole := state[1] != withdrawn:
            corrections = self._store.rows(0, state[0], only_corrections=True)
            added = [*self._loaded, *loaded, *(row.addition for row in corrections)]
        self._state, self._loaded = (max(last, state[0]), state[1]), self._loaded + loaded
        if is_load:
            self._start_indexing()
        # Copies, so that the index of lessons does not take a list that has lost its newest for an earlier state of it.
        return Changes([addition._replace() for addition in added], is_whole)

    def _start_indexing(self) -> None:
        with self._condition:
            self._loads += 1
            if not self._is_indexing:
                self._is_indexing = True
                Thread(target=self._index_until_current, daemon=True).start()

    def _index_until_current(self) -> None:
        while self._is_indexing:
            loads = self._loads
            try:
                indexed = self._index()
            except (TmgraftError, OSError) as error:
                logger.warning("%s Trying again.", error)
                time.sleep(INDEX_RETRY_SECONDS)
                continue
            with self._condition:
                self._pending = self._pending._replace(indexed=indexed)
                if loads == self._loads:
                    self._is_indexing = False
                    return
