"""The `alignment` section of the configuration."""

from dataclasses import dataclass
from typing import Literal

Direction = Literal["forward", "backward"]


@dataclass(frozen=True)
class AlignmentSettings:
    model: str = "gibbs"
    path: str | None = None
    samplers: int = 1
    seed: int = 1
    part_size: int = 250_000
    symmetrisation: str = "grow-diag-final-and"


# Text that is already in target order gets this share of a sampler's sweeps.
REORDERED_EFFORT = 0.4
