"""A choice that is learned by counting, from the most specific context that has enough evidence."""

from collections import defaultdict
from collections.abc import Sequence

Conventions = dict[str, str]


class ConventionCounter:
    def __init__(self) -> None:
        self._counts: defaultdict[tuple[str, str], int] = defaultdict(int)

    def add(self, contexts: Sequence[str], choice: str) -> None:
        for context in contexts:
            self._counts[context, choice] += 1

    def conventions(self, minimum: int = 1) -> Conventions:
        """The commonest choice in each context that was seen `minimum` times."""
        grouped: defaultdict[str, dict[str, int]] = defaultdict(dict)
        for (context, choice), count in self._counts.items():
            grouped[context][choice] = count
        return {
            context: min(choices, key=lambda choice: (-choices[choice], choice))
            for context, choices in grouped.items()
            if sum(choices.values()) >= minimum
        }


def convention(conventions: Conventions, contexts: Sequence[str], default: str) -> str:
    return next((conventions[context] for context in contexts if context in conventions), default)
