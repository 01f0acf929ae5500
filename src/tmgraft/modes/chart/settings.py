"""The settings of the search: the `patterns.search` section of the configuration."""

from dataclasses import dataclass


@dataclass(frozen=True)
class PathSearch:
    """What the search for the best path through any translation graph needs."""

    language_model_weight: float = 0.5
    word_cost: float = -1.2
    translations: int = 6
    beam_size: int = 8


@dataclass(frozen=True)
class PatternSearch(PathSearch):
    length_weight: float = 1.0
    probability_weight: float = 0.8
    acoustic_weight: float = 1.0
    slot_cost: float = 1.0
    filler_cost: float = 1.5
    content_cost: float = 8.0
    edit_limit: float = 3.0
