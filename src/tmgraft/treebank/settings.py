"""The `treebank` section of the configuration."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LinkSettings:
    skip: int = 2
    span1: bool = True
    max_words: int = 80
    search: str = "greedy"
    budget: int = 200_000
    rescore: bool = False
