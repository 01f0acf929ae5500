"""The types of a kernel's arguments. Machine code that is given other types than its own would read wild memory."""

from collections.abc import Hashable
from functools import cache
from typing import Any

import numpy as np

ARRAY, RECORD, TUPLE, SCALAR = "array", "record", "tuple", "scalar"
# NumPy's flags for the two contiguous layouts, and for an array that may be written to.
LAYOUT_FLAGS = 0x403

# Nested tuples of strings and numbers, the same in any process. Each starts with one of the four kinds.
Signature = tuple[Any, ...]


def quick_key(values: tuple[Any, ...]) -> Hashable:
    """Equal only for values with the same signature, and far quicker to make."""
    key: list[Any] = [type(values)]
    for value in values:
        kind = type(value)
        if kind is np.ndarray:
            key += value.dtype, value.ndim, value.flags.num & LAYOUT_FLAGS
        elif kind is int or kind is float:
            key.append(kind)
        else:
            key.append(quick_key(value) if isinstance(value, tuple) else signature_of(value))
    return tuple(key)


def signature_of(value: Any) -> Signature:
    if isinstance(value, np.ndarray):
        layout = "C" if value.flags.c_contiguous else "F" if value.flags.f_contiguous else "A"
        return ARRAY, _spelt(value.dtype), value.ndim, layout, not value.flags.writeable
    if isinstance(value, np.void):
        return RECORD, _spelt(value.dtype)
    kind = type(value)
    if isinstance(value, tuple):
        return TUPLE, f"{kind.__module__}:{kind.__qualname__}", *map(signature_of, value)
    if isinstance(value, bool | int | float | np.number | np.bool_):
        return SCALAR, _spelt(np.dtype(kind))
    raise TypeError(f"a kernel takes numbers, arrays, records and tuples of them, not a {kind.__name__}")


@cache
def _spelt(dtype: np.dtype[Any]) -> str:
    return str(dtype)
