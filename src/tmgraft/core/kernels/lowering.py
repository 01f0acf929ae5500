"""Have Numba turn a kernel into machine code. This module is slow to import."""

import ast
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pkgutil import resolve_name
from typing import Any

import numba
import numpy as np
from numba.core import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

from tmgraft.core.kernels import cache
from tmgraft.core.kernels.loader import MachineCode
from tmgraft.core.kernels.signatures import ARRAY, TUPLE, Signature

OPTIONS: dict[str, Any] = cache.OPTIONS | {"no_cfunc_wrapper": True}
WRAPPER_PREFIX = "_ZN7cpython"


def machine_code(function: Callable[..., Any], options: Mapping[str, Any], signature: Signature) -> MachineCode:
    dispatcher, arguments = numba.njit(**OPTIONS, **options)(function), tuple(map(_numba_type, signature[2:]))
    with _callees_left_unfinished():
        dispatcher.compile(arguments)
    result = dispatcher.overloads[arguments]
    if result.library.has_dynamic_globals:
        raise TypeError(f"{function.__qualname__} uses a global that has an address, such as a large array")
    module = result.library._final_module
    needed = [one.name for one in (*module.functions, *module.global_variables) if one.is_declaration]
    return MachineCode(
        result.library._get_compiled_object(),
        result.fndesc.llvm_cpython_wrapper_name,
        result.fndesc.env_name,
        list(result.environment.consts),
        [name for name in needed if not name.startswith("llvm.")],
    )


def get_ready() -> None:
    """Numba imports and compiles much of itself at first use."""
    cpu_target.target_context.refresh()


def callee_type(function: Callable[..., Any], options: Mapping[str, Any]) -> Any:
    """A callee needs no code to unpack Python's objects, which is often larger than its own."""
    dispatcher = numba.njit(**OPTIONS, **{**options, "no_cpython_wrapper": True})(function)
    _callees.append(dispatcher)
    return types.Dispatcher(dispatcher)


_callees: list[Any] = []  # their types refer to them only weakly


class _Library(JITCodeLibrary):
    """Code that Python cannot call is only ever linked into its callers, and is optimised and assembled there."""

    @property
    def _is_callee(self) -> bool:
        return not any(function.name.startswith(WRAPPER_PREFIX) for function in self._final_module.functions)

    def _optimize_final_module(self) -> None:
        if not self._is_callee:
            super()._optimize_final_module()

    def _finalize_final_module(self) -> None:
        if self._is_callee:
            self._finalize_dynamic_globals()
            self._finalized = True
        else:
            super()._finalize_final_module()


@contextmanager
def _callees_left_unfinished() -> Iterator[None]:
    """Numba would finish each function anew at every depth of the calls. The lock keeps others' code out of this."""
    with global_compiler_lock:
        get_ready()
        codegen = cpu_target.target_context.codegen()
        codegen._library_class, codegen.set_env = _Library, lambda name, environment: None
        try:
            yield
        finally:
            del codegen._library_class, codegen.set_env


def _numba_type(signature: Signature) -> Any:
    kind, name, *rest = signature
    if kind == TUPLE:
        named: Any = resolve_name(name)
        return types.BaseTuple.from_types(list(map(_numba_type, rest)), named)
    element = numba.from_dtype(np.dtype(name if name.isidentifier() else ast.literal_eval(name)))
    return types.Array(element, *rest) if kind == ARRAY else element
