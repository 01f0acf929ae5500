"""Take a batch through a function together, so that each step is done for all the items before the next begins.

One segment's steps pass more code and tables through the processor than its caches hold. Those of a single step stay
there for the whole batch.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from greenlet import getcurrent, greenlet


class _Item(greenlet):
    __slots__ = ()


def next_step(name: str) -> None:
    """Let the rest of the batch, if there is one, catch up. Never call this under a lock or in a cached property."""
    if isinstance(current := getcurrent(), _Item) and current.parent is not None:
        current.parent.switch(name)


def in_batch[Item, Result](function: Callable[[list[Item]], list[Result]], items: list[Item]) -> list[Result]:
    """Return `function(items)`, from one call that also has the items that the rest of the batch gives it.

    If that call fails, each member makes its own, so that one bad item costs no other member its result.
    """
    results = None
    if items and isinstance(current := getcurrent(), _Item) and current.parent is not None:
        results = current.parent.switch((function, items))
    return results or (function(items) if items else [])


def map_in_lockstep[Item, Result](function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """Items may take different ways. The step at which most of them wait goes first, and shared calls go last."""
    members, results = [_Item(function) for _ in items], list[Any](items)
    waiting, calls = defaultdict[str, list[int]](list), defaultdict[Any, dict[int, list[Any]]](dict)

    def advance(number: int, *arguments: Any) -> None:
        results[number] = answer = members[number].switch(*arguments)
        if members[number].dead:
            return
        if isinstance(answer, str):
            waiting[answer].append(number)
        else:
            calls[answer[0]][number] = answer[1]

    try:
        for number, item in enumerate(items):
            advance(number, item)
        while waiting or calls:
            if waiting:
                for number in waiting.pop(max(waiting, key=lambda name: len(waiting[name]))):
                    advance(number)
                continue
            given, answers = calls.pop(shared := next(iter(calls))), iter(())
            with suppress(Exception):
                answers = iter(shared([item for own in given.values() for item in own]) if len(given) > 1 else ())
            for number, own in given.items():
                advance(number, list(islice(answers, len(own))))
    finally:
        for member in filter(None, members):  # one that is left waiting would never be freed
            member.throw()
    return results
