"""From Snakemake's reading of the Snakefile to a plan. Only a run that will execute jobs changes the build's folder."""

import os
import shlex
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from tmgraft.build.fork_server import start_fork_server
from tmgraft.build.history import Build, History
from tmgraft.build.layout import ASSEMBLED, ENGINE, ENGINES, PLANNED, RESULTS
from tmgraft.build.lock import hold_lock
from tmgraft.build.plan import Plan
from tmgraft.build.preflight import require_extras
from tmgraft.build.runner import stop_jobs_on_signal
from tmgraft.build.slurm import report_forgotten_jobs
from tmgraft.core.errors import EngineError, TmgraftError
from tmgraft.core.files.atomic import clear_partial_outputs, write_atomically
from tmgraft.core.messages import ERROR_PREFIX, MESSAGE_PREFIX, describe
from tmgraft.core.paths import PACKAGE
from tmgraft.engine.manifest import open_engine


def planner(workflow: Any, config: Mapping[str, Any], is_module: bool) -> Callable[[], Plan]:
    """Return the function that plans the build when the first input function asks.

    By then Snakemake has read every rule, and knows whether it is to execute them. Its `onstart` would be too late:
    a build that has waited for the folder must look at it afterwards. `--lint` and `--list-rules` need no plan.
    """

    @cache
    def plan() -> Plan:
        with without_traceback():
            if not workflow.is_main_process:
                _set_interpreter(sys.executable)
                return Plan.load()
            uses_conda = any(one.name == "CONDA" for one in workflow.deployment_settings.deployment_method)
            if executes(workflow):
                hold_lock(Path.cwd())
            runs_here = executes(workflow) and workflow.local_exec and not uses_conda
            made = Plan.make(config, Path.cwd(), workflow.rules, uses_conda, runs_here)
            damaged = list(_damaged_engines(made))
            PLANNED.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(PLANNED, str(time.time_ns()).encode())
            if executes(workflow):
                for variant in () if uses_conda else made.variants:
                    require_extras(variant.settings)
                _prepare_folder(made, damaged)
                if not workflow.local_exec:
                    report_forgotten_jobs()
                _set_interpreter((runs_here and not is_module and start_fork_server()) or sys.executable)
            return made

    # The Conda environments hold only libraries. Their jobs take tmgraft from here; see envs/*.post-deploy.sh.
    os.environ["TMGRAFT_IMPORT_PATH"] = str(PACKAGE.parent)
    if workflow.is_main_process:
        stop_jobs_on_signal()
    return plan


def executes(workflow: Any) -> bool:
    """Whether this is the Snakemake process that runs or submits the jobs, and not one that only looks."""
    return bool(workflow.is_main_process and workflow.executor_plugin is not None and not workflow.dryrun)


@contextmanager
def without_traceback() -> Iterator[None]:
    try:
        yield
    except (TmgraftError, OSError) as error:
        raise SystemExit(ERROR_PREFIX + describe(error)) from None


def _prepare_folder(plan: Plan, damaged: list[Path]) -> None:
    clear_partial_outputs(RESULTS)
    for marker in damaged:
        marker.unlink()
    for variant in plan.variants:
        if variant.earlier and not (history := History(Path(), variant.name)).builds:
            history.save(Build(**variant.earlier[0]))  # the engine of a release that kept no history
    plan.save()


def _damaged_engines(plan: Plan) -> Iterator[Path]:
    """Yield the marker of each engine that has changed since it was assembled. Without it, it is assembled again."""
    for folder in sorted({variant.folder(ENGINES, variant.data) for variant in plan.variants}):
        try:
            if (folder / ASSEMBLED).exists():
                open_engine(folder / ENGINE)
        except EngineError:
            print(f"{MESSAGE_PREFIX}{folder / ENGINE} is damaged; a build replaces it", file=sys.stderr)
            yield folder / ASSEMBLED


def _set_interpreter(path: str) -> None:
    """Snakemake pastes the interpreter's path into shell commands as it is, so a space in it would stop every job."""
    if Path(path).exists():
        sys.executable = shlex.quote(path)
