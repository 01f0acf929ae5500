"""Find the lessons that bear on an input."""

import operator
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from threading import Lock

from tmgraft.memory.corrections import Addition
from tmgraft.modes.lessons.lesson import Lesson, Phrase

# Each word leads to at most so many lessons, the newest first.
NEWEST = 40


class LessonIndex:
    """Searches need no lock: a list is only ever added to, and the index as a whole replaced."""

    def __init__(self, lesson_of: Callable[[Addition], Lesson | None]) -> None:
        self._lesson_of, self._lock = lesson_of, Lock()
        self._lessons: dict[int, Lesson | None] = {}
        self._postings: dict[str, list[Lesson]] = {}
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
                        for word in set(lesson.words):
                            postings.setdefault(word, []).append(lesson)
                self._postings, self._additions = postings, additions
        return self

    def get(self, segment_id: int) -> Lesson | None:
        return self._lessons.get(segment_id)

    def with_word(self, word: str) -> Iterator[Lesson]:
        """The newest first."""
        return reversed(self._postings.get(word, [])[-NEWEST:])


def by_overlap(indexes: Sequence[LessonIndex], rarities: Mapping[str, float], count: int) -> list[Lesson]:
    """The lessons that share the most with an input, whose words have these rarities."""
    overlaps, total = Counter[Lesson](), sum(rarities.values())
    for index in indexes:
        for word, rarity in rarities.items():
            for lesson in index.with_word(word):
                overlaps[lesson] += rarity  # type: ignore[assignment]
    size = len(rarities)
    return sorted(overlaps, key=lambda lesson: -overlaps[lesson] / (total * (size + len(lesson.words))))[:count]


def spans_of(words: Phrase, longest: int) -> Iterator[tuple[int, Phrase]]:
    for start in range(len(words)):
        for stop in range(start + 1, min(start + longest, len(words)) + 1):
            yield start, words[start:stop]
