"""Write two words of a translation as one compound, where the memory's translators would (after Stymne 2009).

Two neighbours in a source are either translated by two words in the same order, or by one that splits in two. Which
is likelier for a new pair is judged by naive Bayes, from the two source words and the two target words.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tmgraft.formats.models.corpus import Corpus
from tmgraft.text.compounds import LONGEST_JOINT, SHORTEST_PART

# A language has no compounds unless this share of the neighbours become one.
LOWEST_SHARE = 0.02
# A word's own odds start as those of all words, which count as so many cases.
PRIOR_CASES = 1.0
# The four words say much the same, so each one's evidence counts this much.
EVIDENCE_WEIGHT = 0.5
# A modifier that has never been seen in a compound takes the joint of those that end as it does.
ENDING_LETTERS = 3
ROLES = ("first source", "second source", "modifier", "head")
# Segment ids are hashes, so the first pairs are a fair sample.
SAMPLE_PAIRS = 100_000


@dataclass(frozen=True)
class Merging:
    """`odds` has, for each role, each word's ln odds of a compound beyond `prior`.

    `forms` has how a modifier is written in a compound, and `joints` what is added after each ending.
    """

    prior: float
    odds: list[dict[str, float]]
    forms: dict[str, str]
    joints: dict[str, str]

    def log_odds(self, words: Sequence[str]) -> float:
        """`words` are in the order of ROLES."""
        return self.prior + EVIDENCE_WEIGHT * sum(
            own.get(word, 0.0) for own, word in zip(self.odds, words, strict=True)
        )

    def merged(self, modifier: str, head: str) -> str:
        return self.forms.get(modifier, modifier + self.joints.get(modifier[-ENDING_LETTERS:], "")) + head


def learn_merging(aligned: Corpus) -> Merging | None:
    """None for a language that does not write compounds as one word."""
    counts = dict(zip(aligned.target.vocabulary, np.bincount(aligned.target.words).tolist(), strict=True))
    splits = {word: found for word in counts if word.isalpha() and (found := _split(word, counts))}
    merged, apart = ([Counter[str]() for _ in ROLES] for _ in range(2))
    forms = Counter[tuple[str, str]]()
    sample = aligned.sliced(slice(0, SAMPLE_PAIRS))
    for source, target, links in zip(sample.source, sample.target, sample.links, strict=True):
        for first, one, other in _neighbours(source, links.tolist()):
            if one == other and target[one] in splits:
                modifier, form, head = splits[target[one]]
                forms[modifier, form] += 1
                _count(merged, (source[first], source[first + 1], modifier, head))
            elif other == one + 1:
                _count(apart, (source[first], source[first + 1], target[one], target[other]))
    ours, theirs = merged[0].total(), apart[0].total()
    if ours <= LOWEST_SHARE * (ours + theirs):
        return None
    share = ours / (ours + theirs + 1)
    odds = [
        {word: round(_log_odds(yes[word], no[word], share), 2) for word in sorted({*yes, *no})}
        for yes, no in zip(merged, apart, strict=True)
    ]
    joints = Counter(
        (modifier[-ENDING_LETTERS:], form.removeprefix(modifier))
        for modifier, form in forms
        if form.startswith(modifier)
    )
    return Merging(round(math.log(share / (1 - share)), 2), odds, _commonest(forms), _commonest(joints))


def _neighbours(source: Sequence[str], links: list[list[int]]) -> Iterator[tuple[int, int, int]]:
    """Each word of letters before another, with the last target position of the one and the first of the other."""
    lasts, firsts = ({link[0]: link[1] for link in sorted(links, reverse=reverse)} for reverse in (False, True))
    for first, (one, other) in enumerate(pairwise(source)):
        if first in lasts and first + 1 in firsts and one.isalpha() and other.isalpha():
            yield first, lasts[first], firsts[first + 1]


def _split(word: str, counts: dict[str, int]) -> tuple[str, str, str] | None:
    """The commonest modifier and head that make a word, and the modifier as it stands in it."""
    splits = [
        (counts[modifier] * counts[word[cut:]], modifier, word[:cut], word[cut:])
        for cut in range(SHORTEST_PART, len(word) - SHORTEST_PART + 1)
        if word[cut:] in counts
        for modifier in (
            *(word[:end] for end in range(max(cut - LONGEST_JOINT, SHORTEST_PART), cut + 1)),
            word[:cut] + "e",
        )
        if modifier in counts
    ]
    return max(splits)[1:] if splits else None


def _count(counters: Sequence[Counter[str]], words: Sequence[str]) -> None:
    for counter, word in zip(counters, words, strict=True):
        counter[word] += 1


def _log_odds(merged: int, apart: int, share: float) -> float:
    return math.log((merged / share + PRIOR_CASES) / (apart / (1 - share) + PRIOR_CASES))


def _commonest(counts: Counter[tuple[str, str]]) -> dict[str, str]:
    return dict(sorted(counts, key=lambda pair: (counts[pair], pair)))
