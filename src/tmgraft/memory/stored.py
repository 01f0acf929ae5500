"""A match as the models see it."""

from typing import NamedTuple

from tmgraft.core.arrays import Array
from tmgraft.memory.search import Match
from tmgraft.text.types import Prepared


class Stored(NamedTuple):
    """There are no tree links for a pair that was not trained on, and no word links for one that is too long."""

    id: int
    source: Prepared
    target: Prepared
    links: list[list[int]]
    tree_links: Array
    match: Match | None = None
