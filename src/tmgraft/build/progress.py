"""A logger plugin for Snakemake: progress and errors as single lines on standard error, and nothing else."""

import errno
import logging
import os
import sys
from pathlib import Path

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from tmgraft.core.messages import ERROR_PREFIX, MESSAGE_PREFIX, disk_full


class ProgressLogger(LogHandlerBase):
    writes_to_stream = has_filter = has_formatter = True
    writes_to_file = needs_rulegraph = False

    def __post_init__(self) -> None:
        self._is_idle = False
        logging.raiseExceptions = False  # on a full disk, Snakemake's own log file would add a traceback to each line

    def emit(self, record: logging.LogRecord) -> None:
        event = getattr(record, "event", None)
        if event == LogEvent.WORKFLOW_STARTED:
            self._is_idle = True
        elif event == LogEvent.JOB_STARTED:
            self._is_idle = False
        elif event == LogEvent.PROGRESS:
            done, total = vars(record)["done"], vars(record)["total"]
            _say(f"{MESSAGE_PREFIX}{done} of {total} steps ({done / total:.0%}) done")
        elif record.levelno >= logging.ERROR:
            self._is_idle = False
            _say(ERROR_PREFIX + _explain(record.getMessage()))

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
