"""The segments to tune and to score on."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tmgraft.formats.memories import read_memories
from tmgraft.formats.segment import Unit
from tmgraft.memory.store import read_store


def read_sample(paths: list[Path], settings: Mapping[str, Any]) -> list[Unit]:
    """The units of a dev or test set: the user's own files, or the store that was held out."""
    if paths[0].suffix == ".parquet":
        return [unit for _, unit in read_store(paths[0])]
    return list(read_memories(paths, settings["source"], settings["target"], Counter(), settings["input"]["encoding"]))
