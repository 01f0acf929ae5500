"""From Snakemake's reading of the Snakefile to a plan. Only a run that will execute jobs changes the build's folder."""

import shlex
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from tmgraft.build.incremental import data_to_build
from tmgraft.build.layout import ASSEMBLED, ENGINE, ENGINES, RESULTS
from tmgraft.build.lock import hold_lock
from tmgraft.build.plan import Plan, extracted_digest
from tmgraft.build.preflight import checked_variants
from tmgraft.build.publish import withdraw_records
from tmgraft.build.runner import stop_jobs_on_signal
from tmgraft.core.errors import EngineError, TmgraftError
from tmgraft.core.files.atomic import clear_partial_outputs
from tmgraft.core.messages import ERROR_PREFIX, MESSAGE_PREFIX, describe
from tmgraft.engine.manifest import open_engine


def planner(workflow: Any, config: Mapping[str, Any]) -> Callable[[], Plan]:
    """Check the settings now, and give the function that plans the build when the first input function asks.

    By then Snakemake has read every rule, and knows whether it is to execute them. Its `onstart` would be too late:
    a build that has waited for the folder must look at it afterwards.
    """
    _quote_interpreter()
    if workflow.is_main_process:
        stop_jobs_on_signal()
        with _without_traceback():
            checked_variants(config, Path.cwd())

    @cache
    def plan() -> Plan:
        with _without_traceback():
            if not workflow.is_main_process:
                return Plan.load()
            executes = workflow.executor_plugin is not None and not workflow.dryrun
            if executes:
                hold_lock(Path.cwd())
            made = Plan.make(config, Path.cwd(), workflow.rules)
            damaged = list(_damaged_engines(made))
            if executes:
                _prepare_folder(made, damaged)
            return made

    return plan


def _prepare_folder(plan: Plan, damaged: list[Path]) -> None:
    clear_partial_outputs(RESULTS)
    withdraw_records(even_if_sound=bool(damaged))
    for marker in damaged:
        marker.unlink()
    plan.save()


def _damaged_engines(plan: Plan) -> Iterator[Path]:
    """The marker of each engine that has changed since it was assembled. Without its marker it is assembled again."""
    folders = {
        variant.folder(ENGINES, data_to_build(variant, digest))
        for variant in plan.variants
        if (digest := extracted_digest(variant))
    }
    for folder in sorted(folder for folder in folders if (folder / ASSEMBLED).exists()):
        try:
            open_engine(folder / ENGINE)
        except EngineError:
            print(f"{MESSAGE_PREFIX}{folder / ENGINE} is damaged; a build replaces it", file=sys.stderr)
            yield folder / ASSEMBLED


@contextmanager
def _without_traceback() -> Iterator[None]:
    try:
        yield
    except (TmgraftError, OSError) as error:
        raise SystemExit(ERROR_PREFIX + describe(error)) from None


def _quote_interpreter() -> None:
    """Snakemake pastes the interpreter's path into shell commands as it is, so a space in it would stop every job."""
    if Path(sys.executable).exists():
        sys.executable = shlex.quote(sys.executable)
