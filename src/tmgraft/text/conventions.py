"""A choice that is learned by counting, from the most specific context that has enough evidence."""

from collections import Counter, defaultdict
from collections.abc import Sequence

Conventions = dict[str, str]


class ConventionCounter:
    def __init__(self) -> None:
        self._counts: defaultdict[str, Counter[str]] = defaultdict(Counter)

    def add(self, contexts: Sequence[str], choice: str) -> None:
        for context in contexts:
            self._counts[context][choice] += 1

    def conventions(self, minimum: int = 1) -> Conventions:
        """The commonest choice in each context that was seen `minimum` times."""
        return {
            context: min(choices, key=lambda choice: (-choices[choice], choice))
            for context, choices in self._counts.items()
            if choices.total() >= minimum
        }


def convention(conventions: Conventions, contexts: Sequence[str], default: str) -> str:
    return next((conventions[context] for context in contexts if context in conventions), default)
