"""Scatter a per-segment stage over several jobs. The gathered result is the same for any number of them."""

import math

import numpy as np

from tmgraft.core.arrays import Array

SHARD_PATTERN = r"\d+_of_\d+"


def shard_names(pairs: int, shard_size: int) -> list[str]:
    count = max(1, math.ceil(pairs / shard_size))
    return [f"{number}_of_{count}" for number in range(1, count + 1)]


def shard_rows(name: str, rows: int) -> Array:
    """The row numbers that fall to the named shard."""
    number, count = share_of(name)
    return np.array_split(np.arange(rows), count)[number]


def share_of(name: str) -> tuple[int, int]:
    """The shard's number, from 0, and how many there are."""
    number, count = map(int, name.split("_of_"))
    return number - 1, count
