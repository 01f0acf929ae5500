"""Between NumPy and Arrow without Arrow's own converters, each of which would import all of pandas."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from tmgraft.core.arrays import Array, offsets_of


def numbers(values: Array) -> pa.Array:
    return pa.Array.from_buffers(
        pa.from_numpy_dtype(values.dtype), len(values), [None, pa.py_buffer(np.ascontiguousarray(values))]
    )


def strings(texts: Sequence[str]) -> pa.Array:
    encoded = list(map(str.encode, texts))
    buffers = offsets_of(list(map(len, encoded))), b"".join(encoded)
    return pa.Array.from_buffers(pa.large_string(), len(texts), [None, *map(pa.py_buffer, buffers)])


def numbers_of(column: pa.Array | pa.ChunkedArray) -> Array:
    """A copy of integers without nulls."""
    dtype, parts = np.dtype(str(column.type)), getattr(column, "chunks", [column])
    views = (
        np.frombuffer(part.buffers()[1], dtype, len(part), part.offset * dtype.itemsize) for part in parts if len(part)
    )
    return np.concatenate([np.zeros(0, dtype), *views])
