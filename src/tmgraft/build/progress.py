"""A logger plugin for Snakemake: progress and errors as single lines on standard error, and nothing else."""

import errno
import logging
import os
import sys
import time
from collections import Counter
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from tmgraft.build.forecast import Forecast
from tmgraft.core.messages import ERROR_PREFIX, MESSAGE_PREFIX, disk_full
from tmgraft.core.parallel import available_cores
from tmgraft.core.progress import time_left

LAST_STEPS = 2  # these only publish
# The Snakefile puts its workflow here, since no event tells a logger of the jobs that follow a checkpoint.
watched: list[Any] = []


class ProgressLogger(LogHandlerBase):
    writes_to_stream = has_filter = has_formatter = True
    writes_to_file = needs_rulegraph = False

    def __post_init__(self) -> None:
        self._is_idle, self._forecast, self._running = False, Forecast(), dict[int, tuple[str, float]]()
        logging.raiseExceptions = False  # on a full disk, Snakemake's own log file would add a traceback to each line

    def emit(self, record: logging.LogRecord) -> None:
        event = getattr(record, "event", None)
        if event == LogEvent.WORKFLOW_STARTED:
            self._is_idle = True
        elif event == LogEvent.JOB_STARTED:
            self._is_idle = False
        elif event == LogEvent.JOB_INFO:
            self._running[vars(record)["jobid"]] = vars(record)["rule_name"], record.created
        elif event == LogEvent.JOB_FINISHED and vars(record)["job_id"] in self._running:
            rule, started = self._running.pop(vars(record)["job_id"])
            self._forecast.finished(rule, record.created - started)
        elif event == LogEvent.PROGRESS:
            done, total = vars(record)["done"], vars(record)["total"]
            _say(f"{MESSAGE_PREFIX}{done} of {total} steps ({done / total:.0%}) done{self._time_left(done, total)}")
        elif record.levelno >= logging.ERROR:
            self._is_idle = False
            _say(ERROR_PREFIX + _explain(record.getMessage()))

    def _time_left(self, done: int, total: int) -> str:
        """The first step decides which others there are."""
        if not watched or done in (1, total) or total - done <= LAST_STEPS:
            return ""
        dag, now = watched[0].dag, time.time()
        waiting = Counter(job.rule.name for job in list(dag.needrun_jobs())) - Counter(
            rule for rule, _ in self._running.values()
        )
        jobs = [(rule, now - started) for rule, started in self._running.values()] + [
            (rule, 0.0) for rule in waiting.elements()
        ]
        return ", " + time_left(
            self._forecast.seconds_left(jobs, watched[0].resource_settings.cores or available_cores())
        )

    def close(self) -> None:
        if self._is_idle and sys.exc_info()[0] is None:
            _say(f"{MESSAGE_PREFIX}Nothing to be done: the build is up to date.")
        self._is_idle = False
        super().close()


def _explain(message: str) -> str:
    if os.strerror(errno.ENOSPC) in message:
        return disk_full(Path.cwd())
    return f"The build stopped; the same command resumes it. Snakemake said: {' '.join(message.split())}"


def _say(line: str) -> None:
    sys.stderr.write(line + "\n")  # in one write, since the jobs share the stream
    sys.stderr.flush()
