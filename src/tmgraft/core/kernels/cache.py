"""Keep compiled kernels on disk, each in a file that is named for all that made it.

Numba's own cache does not serve. It notices a change only in the file that defines a kernel, not in its callees. Two
processes that compile at once can cross the entries of its index. And it fails where no folder can be written.
"""

import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.checksums import digest_of
from tmgraft.core.provenance import code_digest

_code_digest = cache(code_digest)


class KernelCache(NullCache):
    """Reads from every folder of `_folders`, and writes to the first that allows it. Without one, nothing is kept."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._source = Path(function.__code__.co_filename).resolve()
        self._kernel = f"{function.__module__}.{function.__qualname__}"
        self._own_folder = self._source.parent / "__pycache__"
        # Taken now, since a process may outlive an upgrade, and must not file its old code under the new.
        self._code = _code_digest(self._source)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Loading needs Numba's runtime, but not the half second of imports with which it gets ready to compile.
        rtsys.initialize(target_context)
        name = self._file_name(sig, target_context.codegen())
        for folder in self._folders():
            with suppress(Exception):  # whatever is wrong with a file, compiling again mends it
                return CompileResult._rebuild(target_context, *pickle.loads((folder / name).read_bytes()))
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        if data.library.has_dynamic_globals:  # addresses that hold only in this process
            return
        name, content = self._file_name(sig, data.codegen), dumps(data._reduce())
        for folder in self._folders():
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                write_atomically(folder / name, content)
                break
        # Other folders may serve several installations, whose files are not this one's to remove.
        for path in self._own_folder.glob(f"{self._kernel}-*.nbc"):
            if not path.name.startswith(f"{self._kernel}-{self._code}-"):
                with suppress(OSError):
                    path.unlink()

    def _file_name(self, sig: Any, codegen: Any) -> str:
        target = digest_of([str(sig), codegen.magic_tuple(), numba.__version__, sys.version_info[:2]])
        return f"{self._kernel}-{self._code}-{target}.nbc"

    def _folders(self) -> list[Path]:
        if chosen := os.environ.get("NUMBA_CACHE_DIR"):
            return [Path(chosen)]
        users = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111 - never raises
        return [self._own_folder, *([users / "tmgraft" / "kernels"] if users.is_absolute() else [])]
