"""How long a build has still to run, from what its jobs usually take and from how the finished ones compare."""

from collections.abc import Sequence

# Seconds for a job on about 100,000 pairs. Only their proportions matter, and only roughly.
# These jobs take about as long on any larger memory, since they have a budget or are scattered.
BOUNDED = {
    "train_neural_model": 150,
    "train_background_neural_model": 150,
    "evaluate": 20,
    "tune": 20,
    "compile_kernels": 25,
    "learn_conventions": 10,
    "count_phrases": 10,
    "count_reordered_phrases": 6,
    "align_words": 8,
    "align_background_words": 8,
    "align_reordered_words": 4,
    "link_subtrees": 8,
    "tokenise": 5,
}
# And these, like any that is not listed, grow with it.
GROWING = {"extract_grammar": 100, "label_pairs": 40, "train_patterns": 20, "check_memory": 10, "extract": 4}
OTHER_SECONDS = 2


class Forecast:
    """Each of the two kinds of job has a pace of its own."""

    def __init__(self) -> None:
        self._usual, self._taken = [0.0, 0.0], [0.0, 0.0]

    def finished(self, rule: str, seconds: float) -> None:
        self._usual[rule in BOUNDED] += _usual(rule)
        self._taken[rule in BOUNDED] += seconds

    def seconds_left(self, jobs: Sequence[tuple[str, float]], cores: int) -> float:
        """`jobs` are the unfinished ones, each with its rule and the seconds for which it has been running."""
        growing = self._taken[False] / self._usual[False] if self._usual[False] else 1.0
        paces = growing, self._taken[True] / self._usual[True] if self._usual[True] else min(growing, 1.0)
        left = [max(paces[rule in BOUNDED] * _usual(rule) - seconds, seconds / 10) for rule, seconds in jobs]
        return max(sum(left) / cores, *left, 0.0)


def _usual(rule: str) -> float:
    return BOUNDED.get(rule) or GROWING.get(rule, OTHER_SECONDS)
