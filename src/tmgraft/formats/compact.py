"""Arrays in as few bytes as their values need. Loading widens them again, so that kernels always see the same types."""

from collections.abc import Collection, Mapping
from pathlib import Path

import numpy as np
from numpy.typing import DTypeLike

from tmgraft.core.arrays import Array
from tmgraft.formats.arrays import load_arrays, load_json, save_arrays, save_json

STEPS, UNITS = ".steps", "units.json"
LARGEST_MULTIPLE = 32_000


def save_compact(folder: Path, arrays: Mapping[str, Array], rising: Collection[str] = ()) -> None:
    """The arrays named in `rising`, such as offsets, are stored as the steps from each value to the next."""
    for name, array in arrays.items():
        if name in rising:
            name, array = name + STEPS, np.diff(array, prepend=array.dtype.type(0))
        save_arrays(folder, {name: narrowed(array)})


def load_compact(folder: Path, types: Mapping[str, DTypeLike | None]) -> dict[str, Array]:
    """An array whose type is None stays as it is stored, and is only mapped. This also reads `save_arrays`."""
    arrays = {}
    for name, dtype in types.items():
        if (folder / f"{name}{STEPS}.npy").exists():
            arrays[name] = steps = load_arrays(folder, [name + STEPS])[name + STEPS].astype(dtype or np.int64)
            np.add.accumulate(steps, out=steps)
        else:
            array = load_arrays(folder, [name])[name]
            arrays[name] = array if dtype is None else array.astype(dtype, copy=False)
    return arrays


def save_rounded(folder: Path, arrays: Mapping[str, Array]) -> None:
    """Floats as 16-bit multiples of a unit for each array. They widen several times faster than half-precision ones."""
    units = {name: float(np.abs(array).max(initial=1e-9)) / LARGEST_MULTIPLE for name, array in arrays.items()}
    save_arrays(folder, {name: np.rint(array / units[name]).astype(np.int16) for name, array in arrays.items()})
    save_json(folder / UNITS, units)


def load_rounded(folder: Path, names: Collection[str]) -> dict[str, Array]:
    """This also reads `save_arrays`."""
    arrays = load_arrays(folder, names)
    units = load_json(folder / UNITS) if (folder / UNITS).exists() else {}
    return arrays | {name: arrays[name] * np.float32(unit) for name, unit in units.items()}


def narrowed(array: Array) -> Array:
    """Integers from 0 up, in the smallest type that holds them. Anything else as it is."""
    if array.dtype.kind not in "iu" or array.min(initial=0) < 0:
        return array
    return array.astype(np.min_scalar_type(array.max(initial=0)), copy=False)
