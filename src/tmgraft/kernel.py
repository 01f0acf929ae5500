"""Decorators for the compiled hot loops.

Numba's cache notices a change only in the file that defines the cached function. After editing a kernel that other
files call, delete the `*.nbi` and `*.nbc` files under `__pycache__`.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function on first use, keep the result on disk, and run it without the interpreter lock."""
    return cast(Function, njit(cache=True, nogil=True, error_model="numpy")(function))


def lean_kernel(function: Function) -> Function:
    """A kernel that neither makes nor returns arrays.

    It is compiled without reference counting, which otherwise dominates small functions that take tuples of arrays.
    """
    return cast(Function, njit(cache=True, nogil=True, error_model="numpy", _nrt=False)(function))
