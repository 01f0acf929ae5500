"""Take a batch through a function together, so that each step is done for all the items before the next begins.

One segment's steps pass more code and tables through the processor than its caches hold. Those of a single step stay
there for the whole batch.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from greenlet import getcurrent, greenlet

Item = TypeVar("Item")
Result = TypeVar("Result")


class _Item(greenlet):
    __slots__ = ()


def next_step(name: str) -> None:
    """Let the rest of the batch, if there is one, catch up. Never call this under a lock or in a cached property."""
    if isinstance(current := getcurrent(), _Item) and current.parent is not None:
        current.parent.switch(name)


def map_in_lockstep(function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """Items may take different ways. The step at which most of them wait goes first."""
    members, results = [_Item(function) for _ in items], list[Any](items)
    waiting = defaultdict[str, list[int]](list)

    def advance(number: int, *arguments: Item) -> None:
        results[number] = outcome = members[number].switch(*arguments)
        if not members[number].dead:
            waiting[outcome].append(number)

    try:
        for number, item in enumerate(items):
            advance(number, item)
        while waiting:
            for number in waiting.pop(max(waiting, key=lambda name: len(waiting[name]))):
                advance(number)
    finally:
        for member in filter(None, members):  # one that is left waiting would never be freed
            member.throw()
    return results
