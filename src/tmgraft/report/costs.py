"""Time and memory by step, from the records that the workflow's jobs leave."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple


class StepCost(NamedTuple):
    """Times are summed over a step's jobs; memory is the peak of the largest."""

    step: str
    jobs: int
    seconds: float
    cpu_seconds: float
    memory_mb: int


def costs_by_step(records: Iterable[Mapping[str, Any]]) -> list[StepCost]:
    """The dearest step comes first."""
    steps: dict[str, list[StepCost]] = {}
    for record in records:
        job = StepCost(record["rule"].replace("_", " "), 1, *(record[field] for field in StepCost._fields[2:]))
        steps.setdefault(job.step, []).append(job)
    return sorted((total_cost(step, jobs) for step, jobs in steps.items()), key=lambda cost: -cost.cpu_seconds)


def total_cost(name: str, parts: list[StepCost]) -> StepCost:
    return StepCost(
        name,
        sum(part.jobs for part in parts),
        sum(part.seconds for part in parts),
        sum(part.cpu_seconds for part in parts),
        max((part.memory_mb for part in parts), default=0),
    )
