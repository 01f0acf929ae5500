"""All the jobs of one server, and the thread that drafts their rows."""

import logging
import time
from collections.abc import Callable
from pathlib import Path
from threading import Event, RLock, Thread

from tmgraft.core.errors import TmgraftError
from tmgraft.core.messages import describe
from tmgraft.engine.engine import Engine
from tmgraft.memory.correction_copies import corrections_path
from tmgraft.project.project import Project
from tmgraft.review.file_job import FileJob
from tmgraft.review.job import ReviewJob
from tmgraft.review.project_job import PREFIX, ProjectJob
from tmgraft.review.store import JOBS_FILE, JobRecord, JobStore

PAUSE_SECONDS, MOST_PAUSES = 0.01, 50
logger = logging.getLogger(__name__)

CurrentEngine = Callable[[], Engine]


class NoSuchJobError(TmgraftError):
    pass


class Desk:
    """`serve` starts to serve an engine's folder. Drafting gives way to requests while the server `is_busy`.

    Each engine's jobs are kept beside its corrections, unless `jobs_file` names one place for all.
    """

    def __init__(
        self,
        engines: list[CurrentEngine],
        serve: Callable[[Path], CurrentEngine],
        is_busy: Callable[[], bool],
        project: Project | None = None,
        jobs_file: Path | None = None,
    ) -> None:
        self._engines, self._serve, self._is_busy = engines, serve, is_busy
        self.project, self._jobs_file = project, jobs_file or (project and project.cache(JOBS_FILE))
        self._stores: dict[Path, JobStore] = {}
        self._open: dict[str, ReviewJob] = {}  # the one that was used last comes last
        self._lock, self._has_work = RLock(), Event()
        Thread(target=self._draft, daemon=True).start()

    def files(self) -> list[tuple[JobStore, JobRecord, CurrentEngine]]:
        """Return the uploaded jobs that one of the served engines can draft, the newest first."""
        found = [
            (store, record, engine)
            for engine in list(self._engines)
            for store in [self._store_of(engine())]
            for record in store.jobs()
            if record.languages == f"{engine().source_language}|{engine().target_language}"
            and not record.id.startswith(PREFIX)
        ]
        return sorted(found, key=lambda one: one[1].created, reverse=True)

    def create(self, engine: Engine, name: str, content: bytes, mode: str) -> ReviewJob:
        languages = engine.source_language, engine.target_language
        current = next(one for one in self._engines if (one().source_language, one().target_language) == languages)
        return self.job(FileJob.create(self._store_of(engine), current, name, content, mode).id)

    def job(self, name: str) -> ReviewJob:
        """Return a job, and put it first in line for drafting."""
        with self._lock:
            self._open[name] = job = self._open.pop(name, None) or self._opened(name)
        self._has_work.set()
        return job

    def wake(self) -> None:
        self._has_work.set()

    def delete(self, name: str) -> None:
        with self._lock:
            self.job(name).store.delete(name)
            del self._open[name]

    def _opened(self, name: str) -> ReviewJob:
        language = name.removeprefix(PREFIX)
        if self.project and name != language and language in self.project.all_languages:
            job = ProjectJob(self._store_of(None), self.project.root, language, self._serve)
            job.refresh()
            return job
        for store, record, engine in self.files():
            if record.id == name:
                return FileJob(store, record, engine)
        raise NoSuchJobError("There is no such job. It may have been deleted.")

    def _store_of(self, engine: Engine | None) -> JobStore:
        path = self._jobs_file or corrections_path(Path(str(engine and engine.folder))).with_name(JOBS_FILE)
        return self._stores.setdefault(path, JobStore(path))

    def _draft(self) -> None:
        while self._has_work.wait():
            self._has_work.clear()
            for _ in range(MOST_PAUSES):
                if self._is_busy():
                    time.sleep(PAUSE_SECONDS)
            with self._lock:
                jobs = [job for job in reversed(self._open.values()) if not job.fault]
            if any(map(_draft_some, jobs)):
                self._has_work.set()


def _draft_some(job: ReviewJob) -> bool:
    """A fault stops the drafting of its job, until that is opened again."""
    try:
        return job.draft_some()
    except (TmgraftError, OSError) as error:
        job.fault = describe(error)
    except Exception as error:  # only the kind is logged, since the message might quote a segment
        logger.error("drafting a job failed with %s", type(error).__name__)
        job.fault = f"Drafting failed with {type(error).__name__}."
    return False
