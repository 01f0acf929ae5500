"""Decorators for the compiled hot loops."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, SupportsInt, TypeVar, cast

from numba import njit

from tmgraft.core.kernels.cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])


if TYPE_CHECKING:

    def int64(value: SupportsInt) -> int:
        """Widen an integer, or rid a constant of its literal type, so that a kernel compiles for one type only."""
        ...

else:
    from numpy import int64  # noqa: F401


def _compiled(function: Function, **options: Any) -> Function:
    dispatcher = njit(nogil=True, error_model="numpy", **options)(function)
    if dispatcher is not function:  # NUMBA_DISABLE_JIT leaves it as it is
        dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """Compile a function on first use, keep the result on disk, and run it without the interpreter lock."""
    return _compiled(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that neither makes nor returns arrays.

    It is compiled without reference counting, which otherwise dominates small functions that take tuples of arrays.
    """
    return _compiled(function, _nrt=False)
