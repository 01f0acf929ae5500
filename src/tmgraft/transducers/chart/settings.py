"""The settings of the search: the `patterns.search` section of the configuration."""

from dataclasses import dataclass
from typing import ClassVar

# The weights of what the engine's other models say of each edge, and of a whole path.
CHOICE_FEATURES, PATH_FEATURE = ("omission_cost", "addition_cost", "neural_word_weight"), "neural_weight"


@dataclass(frozen=True)
class PathSearch:
    """What the search for the best path through any translation graph needs. Tuning starts from those in `TUNED`."""

    TUNED: ClassVar[tuple[str, ...]] = (
        *("language_model_weight", "word_cost", "edge_cost", "probability_weight", "monotone_weight", "swap_cost"),
        *CHOICE_FEATURES,
        PATH_FEATURE,
    )

    language_model_weight: float = 0.6
    word_cost: float = -1.7
    edge_cost: float = 0.5
    probability_weight: float = 0.85
    monotone_weight: float = 0.35
    swap_cost: float = 0.25
    omission_cost: float = 1.0
    addition_cost: float = 1.0
    neural_word_weight: float = 0.2
    neural_weight: float = 0.25
    translations: int = 6
    beam_size: int = 8

    @property
    def order_scale(self) -> float:
        """The weight of a rule's `order`."""
        return 0.0

    @property
    def written_benefit(self) -> float:
        """What a written rule gains for each input word, beyond its own score."""
        return 0.0


@dataclass(frozen=True)
class PatternSearch(PathSearch):
    TUNED = (*PathSearch.TUNED, "length_weight", "slot_cost")

    length_weight: float = 1.7
    length_benefit: str = "power"
    acoustic_weight: float = 1.0
    slot_cost: float = 0.65
    filler_cost: float = 1.5
    content_cost: float = 8.0
    edit_limit: float = 3.0
    tolerant: str = "segments"

    @property
    def written_benefit(self) -> float:
        """Its score is on the scale of a `length_weight` of 1, and must keep its strength under any other."""
        return self.length_weight - 1
