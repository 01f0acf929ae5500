"""What happens each time Snakemake reads the Snakefile."""

import shlex
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tmgraft.build.layout import PUBLISHED, RESULTS
from tmgraft.build.lock import hold_lock
from tmgraft.build.outputs import clear_partial_outputs
from tmgraft.build.plan import Plan
from tmgraft.build.publish import withdraw_if_broken
from tmgraft.errors import TmgraftError
from tmgraft.messages import ERROR_PREFIX, describe


def start(config: Mapping[str, Any], main_process: bool, dry_run: bool) -> Plan:
    """Check the settings, take the folder's lock and tidy up after any killed build. A cluster job reads the plan."""
    _quote_interpreter()
    try:
        if not main_process:
            return Plan.load()
        if dry_run:
            return Plan.make(config, Path.cwd())
        hold_lock(Path.cwd())
        clear_partial_outputs(RESULTS)
        plan = Plan.make(config, Path.cwd())
        withdraw_if_broken(PUBLISHED / f"{plan.digest}.json")
        plan.save()
        return plan
    except (TmgraftError, OSError) as error:
        raise SystemExit(ERROR_PREFIX + describe(error)) from None


def _quote_interpreter() -> None:
    """Snakemake pastes the interpreter's path into shell commands as it is, so a space in it would stop every job."""
    if Path(sys.executable).exists():
        sys.executable = shlex.quote(sys.executable)
