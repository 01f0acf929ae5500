"""A job that is one language of a project. Its rows are the unfinished messages, and confirming writes to the files."""

from collections.abc import Callable, Sequence
from pathlib import Path
from threading import RLock

from tmgraft.core.errors import InputError
from tmgraft.engine.engine import Engine
from tmgraft.formats.entries import Entry
from tmgraft.formats.segment import Segment, Unit
from tmgraft.project.engines import LanguageEngine
from tmgraft.project.project import Project
from tmgraft.project.strings import String, Survey, by_message, state_of
from tmgraft.review.job import CHANGED, ReviewJob
from tmgraft.review.rows import Row
from tmgraft.review.store import JobRecord, JobStore

PREFIX = "project-"


class ProjectJob(ReviewJob):
    """`serve` starts to serve the engine in a folder, and returns the function that gives its latest build."""

    def __init__(
        self, store: JobStore, root: Path, language: str, serve: Callable[[Path], Callable[[], Engine]]
    ) -> None:
        self._project, self._language, self._serve, self._lock = Project(root), language, serve, RLock()
        super().__init__(store, JobRecord(PREFIX + language, language, f"{self._project.config.source}|{language}", ""))
        self._engine: Callable[[], Engine] | None = None
        self._finished: Sequence[Unit] = ()

    def engine(self, may_build: bool = False) -> Engine | None:
        """The engine that `sync` has left is used whatever its settings. Without one, it is built."""
        if not self._engine and may_build:
            nmt = self._project.config.nmt
            own = LanguageEngine(self._project, self._survey(), {"nmt": {"model": nmt}} if nmt else {})
            if not (own.folder / "results" / "engine").is_dir():
                if not own.has_memory and not nmt:
                    raise InputError("This language has no translations to draft from yet. Its rows can be typed.")
                own.build()
            self._finished, self._engine = own.changes()[0], self._serve(own.folder)
        return self._engine() if self._engine else None

    def finished_units(self) -> Sequence[Unit]:
        return self._finished

    def refresh(self) -> None:
        """Bring the rows in line with the files. A row keeps its number, and an edit is never dropped."""
        survey = self._survey()
        self.record = self.record._replace(notes=survey.faults)
        self._project.prepare_state()
        with self.store.changing():
            self.store.add(self.record, b"")
            rows = {(row.entries[0].file, row.entries[0].key): row for row in self.store.rows(self.id)}
            changed, last = [], max((row.number for row in rows.values()), default=0)
            for message in by_message(survey.strings):
                row, entries = rows.pop((message[0].file, message[0].key), None), list(map(_entry, message))
                is_open = state_of(message) != "translated" and "read-only" not in entries[0].flags
                if row and _texts(row.entries) == _texts(entries) and is_open != (row.state == "confirmed"):
                    continue
                if row and row.state == "edited" and len(row.entries) == len(entries):
                    row.version += _texts(row.entries) != _texts(entries)
                    row.entries = entries
                    changed.append(row)
                elif row or is_open:
                    new = Row.of(
                        row.number if row else (last := last + 1), entries, [list(one.form) for one in message]
                    )
                    new.version = row.version + 1 if row else 0
                    new.state, new.due = (new.state, 1) if is_open else ("confirmed", 0)
                    changed.append(new)
            self.store.save(self.id, changed)
            self.store.remove(
                self.id, [row.number for row in rows.values() if row.state != "edited" and not survey.faults]
            )

    def keep(self, row: Row) -> str:
        first = row.entries[0]
        with self._lock:
            message = [one for one in self._survey().strings if (one.file, one.key) == (first.file, first.key)]
            if _texts(list(map(_entry, message))) != _texts(row.entries):
                raise InputError(f"{first.file}: {first.key} has changed meanwhile. Reload the page to see it.")
            self._project.confirm({one: text.native() for one, text in zip(message, row.texts, strict=True)})
            written = (one for one in self._survey().strings if (one.file, one.key) == (first.file, first.key))
            row.entries = list(map(_entry, written))
        return "file"

    def _survey(self) -> Survey:
        with self._lock:
            return self._project.survey(self._language)


def _entry(string: String) -> Entry:
    stale = CHANGED if string.state == "stale" else ""
    return string.entry._replace(translation=string.unit.target if string.target else None, former_source=stale)


def _texts(entries: Sequence[Entry]) -> list[tuple[Segment, Segment | None]]:
    return [(one.source, one.translation) for one in entries]
