"""The `treebank` section of the configuration, and the parts of `parsed`."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class LinkSettings:
    skip: int = 2
    span1: bool = True
    max_words: int = 80
    search: str = "greedy"
    budget: int = 200_000
    rescore: bool = False


@dataclass(frozen=True)
class ParserSettings:
    """Where one side's parses come from, and how much of them to use: `tree`, `tagged` or `string`."""

    use: str = "tree"
    files: Sequence[str] = ()
    command: str | None = None
    udpipe: str | None = None
    training: Sequence[str] = ()
    epochs: int = 10


@dataclass(frozen=True)
class RuleSettings:
    """The high-recall rules, with the values of Kotzé et al. (2012), section 2.3."""

    enabled: bool = False
    leaf_ratio: float = 0.35
    linked_leaves: float = 0.45
    fuzzy_margin: float = 0.05
    normaliser: float = 80
