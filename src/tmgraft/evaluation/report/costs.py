"""Time and memory by step, from the records that the workflow's jobs leave."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

# Times are summed over a step's jobs; memory is the peak of the largest.
TOTALS = {"jobs": "sum", "seconds": "sum", "cpu_seconds": "sum", "memory_mb": "max"}


def costs_by_step(records: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    """A row for each step, the dearest first."""
    jobs = pd.DataFrame(list(records), columns=["rule", *TOTALS]).assign(jobs=1)
    steps = jobs.groupby(jobs["rule"].str.replace("_", " ").rename("step")).agg(TOTALS).reset_index()
    return steps.sort_values("cpu_seconds", ascending=False, kind="stable")


def total_cost(steps: pd.DataFrame) -> dict[str, Any]:
    return {"step": "all steps"} | {
        column: steps[column].agg(how) if len(steps) else 0 for column, how in TOTALS.items()
    }
