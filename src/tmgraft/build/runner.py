"""Run Snakemake on the workflow, with another folder as its working directory."""

import errno
import json
import os
import re
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Iterable, Sequence
from pathlib import Path

from tmgraft.build.checksums import digest_of
from tmgraft.build.layout import STATE
from tmgraft.build.overrides import Settings
from tmgraft.errors import TmgraftError
from tmgraft.formats.atomic import write_atomically
from tmgraft.messages import ERROR_PREFIX, MESSAGE_PREFIX, disk_full
from tmgraft.paths import project_root

STEPS_DONE = re.compile(r"\d+ of \d+ steps")
NOTHING_TO_DO = "Nothing to be done"
LINES_KEPT = 25


def run_workflow(folder: Path, overrides: Settings, arguments: Sequence[str], verbose: bool) -> None:
    """Build in `folder`. Unless `verbose`, the user sees only progress and at most one error message."""
    configfile = folder.absolute() / STATE / f"settings-{digest_of(overrides)}.json"
    configfile.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(configfile, json.dumps(overrides).encode())
    command = [
        *(sys.executable, "-m", "snakemake", "--configfile", str(configfile), "--directory", str(folder.absolute())),
        *("--snakefile", str(project_root() / "Snakefile")),
        *("--workflow-profile", str(project_root() / "profiles" / "default"), *arguments),
    ]
    stderr = None if verbose else subprocess.PIPE
    with subprocess.Popen(command, stderr=stderr, encoding="utf-8", errors="replace") as snakemake:
        handler = signal.signal(signal.SIGTERM, lambda *_: snakemake.terminate())
        try:
            problem = _relay(snakemake.stderr, folder) if snakemake.stderr else "Snakemake failed; see above."
            snakemake.wait()
        finally:
            signal.signal(signal.SIGTERM, handler)
    if snakemake.returncode:
        raise TmgraftError(problem)


def _relay(lines: Iterable[str], folder: Path) -> str:
    """Pass progress on, and give the best account of what went wrong, in case something did."""
    errors, last = [], deque[str](maxlen=LINES_KEPT)
    for line in lines:
        if line.startswith(ERROR_PREFIX):
            errors.append(line.removeprefix(ERROR_PREFIX).strip())
        elif os.strerror(errno.ENOSPC) in line:
            errors.append(disk_full(folder))
        elif line.startswith((MESSAGE_PREFIX, NOTHING_TO_DO)) or STEPS_DONE.match(line):
            print(MESSAGE_PREFIX + line.removeprefix(MESSAGE_PREFIX), end="", file=sys.stderr, flush=True)
        else:
            last.append(line)
    return errors[0] if errors else f"The build stopped; the same command resumes it. Snakemake said:\n{''.join(last)}"
