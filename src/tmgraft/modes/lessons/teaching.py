"""What the lessons have to say about one input: near pairs, phrases, and the wording of its terms."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain, islice
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from tmgraft.checks.model import CheckModel
from tmgraft.memory.examples import Examples
from tmgraft.memory.neighbours import NEARLY_ONE
from tmgraft.modes.lessons.index import LessonIndex, by_overlap, spans_of
from tmgraft.modes.lessons.lesson import LONGEST_PHRASE, Lesson, Phrase
from tmgraft.text.types import Draft, Origin

# So many lessons get an edit distance, and so many of the newest with each word teach that word.
CANDIDATES, FOR_EACH_WORD = 10, 5
# A correction counts as this much nearer than a pair of the memory, which it thus outranks.
HEAD_START = 1.2
# A word looks for lessons of its own unless it is this short, and this common, by its ln inverse share of the pairs.
SHORT, TELLING = 3, 2.0
# One pair's phrase is no match for the phrase table's, unless the pair is this similar, or a word of it this rare.
NEAR, RARE = 0.45, 20
# Or unless it has several words, and its translation a word this rare, such as a new compound.
RARE_TARGET = 5


class Teaching(NamedTuple):
    """`near` has lessons with their similarity, nearest first. `phrases` has the votes for each translation.

    `terms` has, for a word of the input, the content words that its translation must have.
    """

    near: Sequence[tuple[Lesson, float]] = ()
    phrases: dict[Phrase, Counter[Phrase]] = {}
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
    model: CheckModel,
    holds: Callable[[Lesson], bool],
) -> Teaching:
    """The first index is the newest. `matched` are the lessons among the matches. Only those that `holds` count."""

    def is_good(lesson: Lesson) -> bool:
        return holds(lesson) and lesson.is_usable

    rarities = examples.rarities(words)
    candidates = dict.fromkeys([*matched, *by_overlap(indexes, rarities, CANDIDATES)])
    similarities = {lesson: _similarity(words, rarities, lesson, examples) for lesson in filter(holds, candidates)}
    near = [pair for pair in sorted(similarities.items(), key=lambda pair: -pair[1]) if pair[0].is_usable]
    by_word = {
        word: list(
            islice(filter(is_good, chain.from_iterable(index.with_word(word) for index in indexes)), FOR_EACH_WORD)
        )
        for word, rarity in rarities.items()
        if word[0].isalpha() and (rarity > TELLING or len(word) > SHORT)
    }
    lessons = list(dict.fromkeys([*(lesson for lesson, _ in near), *chain.from_iterable(by_word.values())]))
    wanted = {phrase for _, phrase in spans_of(words, LONGEST_PHRASE)}
    phrases: dict[Phrase, Counter[Phrase]] = {}
    terms = _terms(by_word)
    needed = terms.keys() | {word for word in words if model.source.frequency(word) <= RARE}
    for lesson in lessons:
        for phrase in sorted(wanted.intersection(lesson.phrases)):
            is_new = len(phrase) > 1 and min(map(model.target.frequency, lesson.phrases[phrase])) <= RARE_TARGET
            if is_new or similarities.get(lesson, 0) >= NEAR or not needed.isdisjoint(phrase):
                phrases.setdefault(phrase, Counter())[lesson.phrases[phrase]] += 1
    return Teaching(near, phrases, terms, lessons)


def _terms(by_word: dict[str, list[Lesson]]) -> dict[str, Phrase]:
    """A word's newest correction has the say if it or the one before corrects that word, or both agree on a change."""
    terms = {}
    for word, lessons in by_word.items():
        newest = [lesson for lesson in lessons if lesson.outranks][:2]
        if newest and (term := newest[0].terms.get(word)):
            is_repeated = sum(one.terms.get(word) == term and one.changes(word) for one in newest) > 1
            if is_repeated or any(one.corrects(word) for one in newest):
                terms[word] = term.words
    return terms


def _similarity(words: Phrase, rarities: dict[str, float], lesson: Lesson, examples: Examples) -> float:
    """As `memory/neighbours.py` has it for the memory's own pairs."""
    theirs = examples.rarities(lesson.words)
    shared = sum(rarity for word, rarity in rarities.items() if word in theirs)
    similarity = Levenshtein.normalized_similarity(words, lesson.words) / 2
    similarity += shared / (sum(rarities.values()) + sum(theirs.values()))
    return min(similarity * (HEAD_START if lesson.outranks else 1), NEARLY_ONE)
