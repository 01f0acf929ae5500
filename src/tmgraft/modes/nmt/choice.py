"""Rank a sentence's candidates by the model's score, their agreement with each other, and the memory's evidence."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel

from tmgraft.checks.warnings import Text
from tmgraft.core.arrays import Array
from tmgraft.drafting.mode import Drafts, Sentence
from tmgraft.drafting.models import Models
from tmgraft.modes.nmt.candidates import Candidate
from tmgraft.text.types import Draft

FEATURES = (
    *("score", "statistical", "statistical_near", "statistical_short", "agreement", "consensus"),
    *("fluency", "support", "support_near", "length", "surprise", "omitted", "added", "fault"),
)
ORDER, NEIGHBOURS = 3, 8
# What it is worth to use the wording of corrections and other new pairs. A build has none to tune this on, so it was
# set on the dev set of gnome-en-de, with every second pair as a correction.
NEW_WORDING, NEW_WORDING_ORDER = 1.3, 4

Ngram = tuple[str, ...]


class Vocabulary(dict[str, int]):
    def ids(self, words: Sequence[str]) -> list[int]:
        return [self.setdefault(word, len(self)) for word in words]


class Ranked(NamedTuple):
    """`features` has a row for each candidate, and `bonuses` what is added to its weighted sum."""

    candidates: Sequence[Candidate]
    features: Array
    vocabulary: Vocabulary
    bonuses: Array

    def word_ids(self) -> list[list[int]]:
        return [self.vocabulary.ids(one.text.words) for one in self.candidates]

    def drafts(self, weights: Array) -> Drafts:
        """Return the drafts, the best first, each with the evidence for its confidence."""
        drafts = []
        for n in np.argsort(-(self.features @ weights + self.bonuses), kind="stable").tolist():
            values = dict(zip(FEATURES, self.features[n].tolist(), strict=True))
            evidence = {name: values[name] for name in ("statistical", "agreement", "consensus", "support")}
            evidence["probability"] = math.exp(values["score"])
            drafts.append(self.candidates[n].draft._replace(evidence=evidence))
        return drafts


def ranked(models: Models, sentence: Sentence, candidates: Sequence[Candidate]) -> Ranked:
    """The fallback's draft is the last candidate."""
    support, similarity = _support(models, sentence)
    size, texts = len(sentence.source.words), [one.text.segment.text for one in candidates]
    alike = np.array([[Indel.normalized_similarity(one, other) for other in texts] for one in texts])
    rows = []
    for n, (draft, text, score, surprise, fault) in enumerate(candidates):
        words, is_statistical = text.words, float(isinstance(draft, Draft))
        own, unrendered = _ngrams(words), _unrendered(models, sentence.source.words, words)
        supported = sum(support.get(one, 0.0) for one in own) / max(len(own), 1)
        rows.append(
            (
                *(score, is_statistical, is_statistical * similarity, is_statistical / size),
                alike[n, :-1].max(initial=0) if is_statistical else alike[n, -1],
                alike[n].mean(),
                models.language_model.score(words) / (len(words) + 1) / 5,
                *(supported, supported * similarity),
                math.log((len(words) + 1) / (size + 1)),
                math.tanh(surprise / (size + len(words))),
                *(unrendered[kind] / math.sqrt(size) for kind in ("omitted", "added")),
                -fault,
            )
        )
    wording = _new_wording(sentence)
    shared = [len(wording.intersection(_ngrams(one.text.words, NEW_WORDING_ORDER))) for one in candidates]
    return Ranked(candidates, np.array(rows), Vocabulary(), NEW_WORDING * np.array(shared) / (size + 1))


def _new_wording(sentence: Sentence) -> set[Ngram]:
    """Return the n-grams in which the new pairs translate words of this sentence, and no others."""
    words, found = set(sentence.source.words), set[Ngram]()
    for stored in (one.stored for one in sentence.adaptation.new_pairs):
        wanted = {j for i, j in stored.links if stored.source.words[i] in words}
        unwanted = {j for _, j in stored.links} - wanted
        for places in _ngrams(range(len(stored.target.words)), NEW_WORDING_ORDER):
            if unwanted.isdisjoint(places) and not wanted.isdisjoint(places):
                found.add(tuple(stored.target.words[j] for j in places))
    return found


def _support(models: Models, sentence: Sentence) -> tuple[dict[Ngram, float], float]:
    """Return the similarity of the nearest pair whose translation has each n-gram, and that of the nearest of all."""
    rows, similarities = (one[:NEIGHBOURS].tolist() for one in sentence.neighbours)
    near: list[tuple[Sequence[str], float]] = [(one.stored.target.words, own) for one, own in sentence.adaptation.near]
    near += [(models.examples.target[row], own) for row, own in zip(rows, similarities, strict=True)]
    support = defaultdict[Ngram, float](float)
    for words, similarity in near:
        for one in _ngrams(words):
            support[one] = max(support[one], similarity)
    return support, max((similarity for _, similarity in near), default=0.0)


def _unrendered(models: Models, source: Sequence[str], words: Sequence[str]) -> Counter[str]:
    """Count the content words of each side that, by the memory's lexicon, the other side does not render."""
    settled = [False] * (len(source) + len(words))
    return Counter(
        one.kind for one in models.checker.meaning.of_draft(Text(source, source), Text(words, words), settled)
    )


def _ngrams[Item](words: Sequence[Item], order: int = ORDER) -> list[tuple[Item, ...]]:
    return [tuple(words[n : n + size]) for size in range(1, order + 1) for n in range(len(words) - size + 1)]
