"""A choice that is learned by counting, from the most specific context that has enough evidence."""

from collections import Counter, defaultdict
from collections.abc import Sequence

Habits = dict[str, str]


class HabitCounter:
    def __init__(self) -> None:
        self._counts: defaultdict[str, Counter[str]] = defaultdict(Counter)

    def add(self, contexts: Sequence[str], choice: str) -> None:
        for context in contexts:
            self._counts[context][choice] += 1

    def habits(self, minimum: int = 1) -> Habits:
        """The commonest choice in each context that was seen `minimum` times."""
        return {
            context: min(choices, key=lambda choice: (-choices[choice], choice))
            for context, choices in self._counts.items()
            if choices.total() >= minimum
        }


def habit(habits: Habits, contexts: Sequence[str], default: str) -> str:
    return next((habits[context] for context in contexts if context in habits), default)
