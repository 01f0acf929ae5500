"""Folders of memory-mapped arrays and word lists: the binary form of every model."""

import json
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.errors import EngineError


def save_arrays(folder: Path, arrays: Mapping[str, Array]) -> None:
    """Write each array as `folder/NAME.npy`."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, array in arrays.items():
        np.save(folder / f"{name}.npy", np.ascontiguousarray(array), allow_pickle=False)


def load_arrays(folder: Path, names: Iterable[str]) -> dict[str, Array]:
    """Map the named arrays into memory.

    The maps are copy-on-write. Numba then sees the same type as for an array made in memory, and compiles once.
    """
    arrays = {}
    for name in names:
        path = folder / f"{name}.npy"
        try:
            arrays[name] = np.asarray(np.load(path, mmap_mode="c", allow_pickle=False))
        except (OSError, ValueError, EOFError) as error:
            raise EngineError(f"{path} is missing or damaged ({error}). Build or copy the engine again.") from error
    return arrays


def save_json(path: Path, value: Any) -> None:
    """Write a word list or a small record, with the same bytes for the same value."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(value, ensure_ascii=False, sort_keys=True, indent=0) + "\n", encoding="utf-8")


def save_vocabularies(folder: Path, source: list[str], target: list[str]) -> None:
    save_json(folder / "vocabularies.json", {"source": source, "target": target})


def load_vocabularies(folder: Path) -> tuple[list[str], list[str]]:
    """Several parts have the same, and then share the lists."""
    words = load_json(folder / "vocabularies.json", _parsed_once)
    return words["source"], words["target"]


_parsed_once = lru_cache(maxsize=4)(json.loads)


def load_json(path: Path, parse: Callable[[bytes], Any] = json.loads) -> Any:
    """Read what `save_json` wrote."""
    try:
        return parse(path.read_bytes())
    except (OSError, ValueError) as error:
        raise EngineError(f"{path} is missing or damaged ({error}). Build or copy the engine again.") from error
