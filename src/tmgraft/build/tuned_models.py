"""Find a model that an earlier build tuned on nearly the same memory. The new segments reach it as matches."""

import logging
from pathlib import Path

import numpy as np

from tmgraft.build.incremental import share_changed
from tmgraft.core.arrays import Array

# The ids of the memory that a model was tuned on, and the note that names the folder of the model to keep.
TRAINED_ON, EARLIER = "trained_on.npy", "earlier.json"
logger = logging.getLogger(__name__)


def earlier_model(folder: Path, ids: Array, retrain_at: float) -> Path | None:
    """`folder` is this build's. Only one with the same key was made with the same model, settings and code."""
    records = (path for path in folder.parents[1].glob(f"*/{folder.name}/{TRAINED_ON}") if path.parent != folder)
    shares = [(share_changed(np.load(path), ids), path.parent) for path in records if (path.parent / "nmt").is_dir()]
    share, earlier = min(shares, default=(np.inf, None))
    if share >= retrain_at:
        return None
    if retrain_at <= 1:
        logger.warning("the tuned model is kept, since only %.1f%% of the segments have changed", 100 * share)
    return earlier
