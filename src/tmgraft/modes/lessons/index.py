"""Find the lessons that bear on an input."""

import operator
from collections.abc import Callable, Sequence
from itertools import pairwise
from threading import Lock

from tmgraft.memory.corrections import Addition
from tmgraft.modes.lessons.lesson import Lesson
from tmgraft.modes.lessons.terms import Phrase

# A word, or two side by side. Each leads to at most so many lessons, the newest.
Key = str | tuple[str, str]
NEWEST = 40


def keys_of(words: Phrase) -> list[Key]:
    return list(dict.fromkeys([*words, *pairwise(words)]))


class LessonIndex:
    """Searches need no lock: a list is only ever added to, and the index as a whole replaced."""

    def __init__(self, lesson_of: Callable[[Addition], Lesson | None]) -> None:
        self._lesson_of, self._lock = lesson_of, Lock()
        self._lessons: dict[int, Lesson | None] = {}
        self._postings: dict[Key, list[Lesson]] = {}
        self._additions: Sequence[Addition] = ()

    def follow(self, additions: Sequence[Addition]) -> "LessonIndex":
        """Hold these, the oldest first. It is quick if they only go on from those that are held."""
        with self._lock:
            known = len(self._additions)
            if additions is not self._additions:
                goes_on = all(map(operator.is_, self._additions, additions))
                if goes_on and len(additions) <= known and additions:  # an earlier state of the same list
                    return self
                goes_on &= len(additions) >= known
                postings = self._postings if goes_on else {}
                for addition in additions[known if goes_on else 0 :]:
                    if addition.id not in self._lessons:
                        self._lessons[addition.id] = self._lesson_of(addition)
                    if lesson := self._lessons[addition.id]:
                        lesson.outranks = addition.is_correction
                        for key in keys_of(lesson.words):
                            postings.setdefault(key, []).append(lesson)
                self._postings, self._additions = postings, additions
        return self

    def get(self, segment_id: int) -> Lesson | None:
        return self._lessons.get(segment_id)

    def having(self, key: Key) -> list[Lesson]:
        """The newest first."""
        return self._postings.get(key, [])[: -NEWEST - 1 : -1]
