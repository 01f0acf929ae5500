"""Make up for a language model that has not seen the lessons: their n-grams are at least fairly likely."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from tmgraft.smt.language_model.model import EMPTY_STATE, END, SPECIAL_WORDS, START, LanguageModel

# The least ln probability of the last word of a lesson's bigram and trigram, and the most that one is lifted by.
FLOORS, HIGHEST_LIFT = (-4.5, -2.0), 5.0
# About the weight of the language model.
WEIGHT = 0.6
FIRST, LAST = SPECIAL_WORDS[START], SPECIAL_WORDS[END]

Lifts = Mapping[tuple[str, ...], float]


def lifts_of(model: LanguageModel, words: Sequence[str]) -> Lifts:
    """What a translation's n-grams should gain."""
    text, lifts = (FIRST, *words, LAST), {}
    for start in range(len(text) - 1):
        state = model.advance(EMPTY_STATE, model.id_of(text[start]))[1] if start else model.start_state
        for stop, floor in zip(range(start + 1, len(text)), FLOORS, strict=False):
            score, state = model.advance(state, model.id_of(text[stop]))
            if score < floor:
                lifts[text[start : stop + 1]] = WEIGHT * min(floor - score, HIGHEST_LIFT)
    return lifts


def gains(lifts: Lifts, translations: Iterable[Sequence[str]]) -> list[float]:
    """Each word gains by its bigram or its trigram, whichever is more."""
    return [
        sum(
            max(lifts.get(bigram, 0.0), lifts.get((before, *bigram), 0.0))
            for before, bigram in zip(("", *text), pairwise(text), strict=False)
        )
        for text in ((FIRST, *words, LAST) for words in translations)
    ]
