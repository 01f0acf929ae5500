"""Fuzzy-match bands: the ranges of the 2010 paper's Figure 4, and three that pool them."""

from collections.abc import Sequence

import numpy as np

from tmgraft.core.arrays import Array

SINGLE_BANDS = {
    "0-50": (0, 50),
    "50-60": (50, 60),
    "60-70": (60, 70),
    "70-80": (70, 80),
    "80-90": (80, 90),
    "90-100": (90, 100),
    "100": (100, 101),
}
ALL = "all"
BANDS = SINGLE_BANDS | {"70-99": (70, 100), "<100": (0, 100), ALL: (0, 101)}


def band_rows(match_scores: Sequence[float]) -> dict[str, Array]:
    """The segments of each band that has any. A band includes its lower bound and not its upper one."""
    scores = np.asarray(match_scores, np.float64)
    rows = {band: np.flatnonzero((scores >= low) & (scores < high)) for band, (low, high) in BANDS.items()}
    return {band: found for band, found in rows.items() if len(found)}
