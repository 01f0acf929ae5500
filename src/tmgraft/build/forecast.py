"""How long a build has still to run, from what its jobs usually take and from how the finished ones compare."""

from collections.abc import Sequence

# Seconds for a job on about 100,000 pairs. Only their proportions matter, and only roughly.
USUAL_SECONDS = {
    "train_neural_model": 150,
    "train_background_neural_model": 150,
    "extract_grammar": 100,
    "label_pairs": 40,
    "train_patterns": 20,
    "align_words": 20,
    "align_background_words": 20,
    "align_reordered_words": 12,
    "compile_kernels": 15,
    "link_subtrees": 12,
    "evaluate": 15,
    "tune": 15,
    "check_memory": 10,
    "learn_conventions": 10,
    "count_phrases": 5,
    "tokenise": 4,
    "extract": 4,
}
OTHER_SECONDS = 2


class Forecast:
    def __init__(self) -> None:
        self._usual = self._taken = 0.0

    def finished(self, rule: str, seconds: float) -> None:
        self._usual, self._taken = self._usual + _usual(rule), self._taken + seconds

    def seconds_left(self, jobs: Sequence[tuple[str, float]], cores: int) -> float:
        """`jobs` are the unfinished ones, each with its rule and the seconds for which it has been running."""
        pace = self._taken / self._usual if self._usual else 1.0
        left = [max(pace * _usual(rule) - seconds, seconds / 10) for rule, seconds in jobs]
        return max(sum(left) / cores, *left, 0.0)


def _usual(rule: str) -> float:
    return USUAL_SECONDS.get(rule, OTHER_SECONDS)
