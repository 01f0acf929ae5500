"""Compile kernels on several cores before they are called, from a list of their signatures."""

import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from pkgutil import resolve_name
from typing import Any

from tmgraft.core.kernels.cache import uses_own_loader
from tmgraft.core.kernels.compiler import Kernel
from tmgraft.core.kernels.signatures import Signature
from tmgraft.core.kernels.usage import loaded_versions
from tmgraft.core.parallel import available_cores
from tmgraft.core.processes import become_worker

Version = tuple[Kernel, Signature]


def compile_ahead(listed: Iterable[Sequence[Any]], cores: int | None) -> None:
    """The list is one that `versions_in_use` gave. It forks, so the caller must have no busy threads."""
    if not uses_own_loader():
        return
    versions = [(resolve_name(name), _as_tuples(signature)) for name, signature in listed]
    missing = [(kernel, signature) for kernel, signature in versions if not kernel.file(signature).exists()]
    if not missing:
        return
    import multiprocessing

    from tmgraft.core.kernels.lowering import get_ready

    get_ready()  # once, for all the forks

    count = min(cores or available_cores(), len(missing)) if sys.platform == "linux" else 1
    helpers = [
        multiprocessing.get_context("fork").Process(target=_help, args=(os.getpid(), missing), daemon=True)
        for _ in range(count - 1)
    ]
    for helper in helpers:
        helper.start()
    _compile(missing)
    for helper in helpers:
        helper.join()


def versions_in_use() -> list[tuple[str, Signature]]:
    """What this process has called so far, the largest first, so that the cores finish together."""

    def size(name: str, signature: Signature) -> int:
        kernel = resolve_name(name)
        return len(kernel.file(signature).read_or_make(partial(kernel.compile, signature)))

    return sorted(dict.fromkeys(loaded_versions), key=lambda version: -size(*version))


def _help(parent: int, versions: Sequence[Version]) -> None:
    become_worker(parent)
    _compile(versions)


def _compile(versions: Sequence[Version]) -> None:
    for kernel, signature in versions:
        with suppress(Exception):  # a signature may be out of date; a real fault shows when the kernel is called
            kernel.file(signature).make_unless_taken(partial(kernel.compile, signature))


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value
