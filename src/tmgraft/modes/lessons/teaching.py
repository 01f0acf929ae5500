"""What the lessons have to say about one input: near pairs, phrases, and the wording of its terms."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import chain, islice, takewhile
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from tmgraft.memory.examples import Examples
from tmgraft.memory.neighbours import NEARLY_ONE
from tmgraft.modes.lessons.index import Key, LessonIndex, keys_of
from tmgraft.modes.lessons.lesson import Lesson
from tmgraft.modes.lessons.terms import Phrase
from tmgraft.smt.decoder.decoder import Step
from tmgraft.text.types import Draft, Origin

# So many lessons get an edit distance. Each word, and each two side by side, are taught by so many of the most similar.
CANDIDATES, FOR_EACH_KEY = 12, 5
# The rarest come first, until there are so many lessons: each costs about as much as a third of a translation, once.
MOST_TEACHERS = 40
# So many of the newest corrections with a word decide its wording.
DECIDING = 4
# A correction counts as this much nearer than a pair of the memory, which it thus outranks.
HEAD_START = 1.2
# A word looks for lessons of its own unless it is this short, and this common, by its ln inverse share of the pairs.
SHORT, TELLING = 3, 2.0


class Teaching(NamedTuple):
    """`near` has lessons with their similarity, nearest first. `lessons` are those whose phrases it learns.

    `terms` has, for a word of the input, the content words that its translation must have.
    """

    near: Sequence[tuple[Lesson, float]] = ()
    terms: dict[str, Phrase] = {}
    lessons: Sequence[Lesson] = ()

    def origins(self, source: Sequence[str], draft: Draft) -> dict[int, Origin]:
        """The words of a draft that translate an input word as a lesson does, with their place in that."""
        wanted = {(source[i], draft.words[j]): None for i, j in draft.alignment}
        places = {
            pair: Origin(stored.target, j)
            for stored in (lesson.stored for lesson in reversed(self.lessons))
            for i, j in stored.links
            if (pair := (stored.source.words[i], stored.target.words[j])) in wanted
        }
        return {
            j: places[source[i], draft.words[j]] for i, j in draft.alignment if (source[i], draft.words[j]) in places
        }


def teaching_for(
    words: Phrase,
    indexes: Sequence[LessonIndex],
    matched: Sequence[Lesson],
    examples: Examples,
    drafted: Callable[[Phrase], Sequence[Step]],
    holds: Callable[[Lesson], bool],
) -> Teaching:
    """The first index is the newest. `matched` are the lessons among the matches. Only those that `holds` count."""

    @cache
    def is_good(lesson: Lesson) -> bool:
        return holds(lesson) and lesson.is_usable

    rarities = examples.rarities(words)
    telling = {
        word for word, rarity in rarities.items() if word[0].isalpha() and (rarity > TELLING or len(word) > SHORT)
    }
    found = {key: [lesson for index in indexes for lesson in index.having(key)] for key in keys_of(words)}
    overlaps = _overlaps(found, rarities)
    candidates = dict.fromkeys([*matched, *sorted(overlaps, key=overlaps.__getitem__, reverse=True)[:CANDIDATES]])
    similarities = {lesson: _similarity(words, rarities, lesson, examples) for lesson in filter(is_good, candidates)}
    near = sorted(similarities.items(), key=lambda pair: -pair[1])
    teachers: dict[Lesson, None] = {}
    for key in sorted(found, key=lambda key: -_rarity(key, rarities)):
        if len(teachers) < MOST_TEACHERS and not telling.isdisjoint([key] if isinstance(key, str) else key):
            ranked = sorted(found[key], key=overlaps.__getitem__, reverse=True)
            teachers |= dict.fromkeys(
                islice((one for one in ranked if not one.is_trained and is_good(one)), FOR_EACH_KEY)
            )
    overruling = {
        word: lesson
        for word in rarities
        if word in telling
        and (lesson := _overruling(word, (one for one in found[word] if one.outranks and is_good(one))))
    }
    draft = drafted(words) if overruling else ()
    terms = {
        word: overruling[word].changes[word].words
        for position, word in enumerate(words)
        if word in overruling and overruling[word].changes[word].bears_on(position, draft)
    }
    untrained = (lesson for lesson, _ in near if not lesson.is_trained)
    return Teaching(near, terms, list(dict.fromkeys(chain(map(overruling.__getitem__, terms), untrained, teachers))))


def _rarity(key: Key, rarities: dict[str, float]) -> float:
    """Two words side by side count half, since each has counted alone."""
    return rarities[key] if isinstance(key, str) else (rarities[key[0]] + rarities[key[1]]) / 4


def _overlaps(found: dict[Key, list[Lesson]], rarities: dict[str, float]) -> dict[Lesson, float]:
    """How much each lesson shares with the input, for its length."""
    overlaps = defaultdict[Lesson, float](float)
    for key, lessons in found.items():
        rarity = _rarity(key, rarities)
        for lesson in lessons:
            overlaps[lesson] += rarity
    return {lesson: overlap / (len(rarities) + len(lesson.words)) for lesson, overlap in overlaps.items()}


def _overruling(word: str, newest_first: Iterable[Lesson]) -> Lesson | None:
    """The correction that changed a word to the wording that it has had since, if that change is to be believed.

    Where an earlier one kept the memory's wording, only a post-edit or a second correction is.
    """
    listed = [one for one in islice(newest_first, DECIDING) if word in one.terms]
    agreeing = list(takewhile(lambda one: one.terms[word].words == listed[0].terms[word].words, listed))
    is_unopposed = all(one.terms[word].is_new for one in listed[len(agreeing) :])
    is_repeated = sum(word in one.changes for one in agreeing) > 1
    for lesson in agreeing:
        change = lesson.changes.get(word)
        if change and (change.is_post_edit or is_repeated or (change.is_alone and is_unopposed)):
            return lesson
    return None


def _similarity(words: Phrase, rarities: dict[str, float], lesson: Lesson, examples: Examples) -> float:
    """As `memory/neighbours.py` has it for the memory's own pairs."""
    theirs = examples.rarities(lesson.words)
    shared = sum(rarity for word, rarity in rarities.items() if word in theirs)
    similarity = Levenshtein.normalized_similarity(words, lesson.words) / 2
    similarity += shared / (sum(rarities.values()) + sum(theirs.values()))
    return min(similarity * (HEAD_START if lesson.outranks else 1), NEARLY_ONE)
