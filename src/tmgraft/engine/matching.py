"""The step that gives a sentence its matches, as many and of the kinds that the mode wants."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np
from rapidfuzz.distance import Levenshtein

from tmgraft.adaptation.gaps.guesses import common_words
from tmgraft.adaptation.index import PairIndex
from tmgraft.adaptation.new_pair import NewPair
from tmgraft.adaptation.other_forms import terms_in_other_forms
from tmgraft.adaptation.selection import Adaptation, adaptation_for
from tmgraft.checks.address import Address
from tmgraft.checks.suspects import NO_TRANSLATION
from tmgraft.core.lockstep import next_step
from tmgraft.drafting.mode import Retrieval, Sentence
from tmgraft.drafting.models import Models
from tmgraft.drafting.reuse import LABEL_SIGNS, label_words
from tmgraft.formats.segment import Segment, Unit
from tmgraft.formats.trees.tree import Tree
from tmgraft.memory.corrections import Addition
from tmgraft.memory.ids import segment_id
from tmgraft.memory.live import LiveMemory, Overlay
from tmgraft.memory.neighbours import NO_NEIGHBOURS, Neighbours, nearest_examples
from tmgraft.memory.search import DEFAULT_FLOOR, EXACT, ContextMatch, LabelMatch, Match, RivalledMatch
from tmgraft.text.glossary import Glossary
from tmgraft.text.prepare import plain_text
from tmgraft.text.types import Prepared

# What a match's score or similarity is worth, by its level among the suspects; and how many more may overtake it.
TRUST, RIVALS = np.array([1.0, 0.95, 0.0]), 2
# By segment and number of matches: the floor of a search, and what it found.
KnownMatches = dict[tuple[Segment, int], tuple[float, list[Match]]]


@dataclass
class SentenceMatcher:
    """`trees` are the input's parses, by their tokens. Searches are remembered only if `known` is given.

    `job` has the confirmed units of the file that is being filled, and `address` their form of address. Until it is
    `pinned`, the memory is asked for news before every search.
    """

    models: Models
    retrieval: Retrieval
    glossary: Glossary
    exclude: frozenset[int]
    known: KnownMatches | None = None
    trees: Mapping[tuple[str, ...], Tree] = field(default_factory=dict)
    pinned: Overlay | None = None
    job: tuple[Overlay, PairIndex] | None = None
    address: Address | None = None

    def pin(self, confirmed: Sequence[Unit] = ()) -> None:
        """Match against the memory as it is now, and against a job's `confirmed` units, which are not stored."""
        self.pinned = self.job = None
        self.pinned = self._overlay()
        sound = [unit for unit in confirmed if not self._is_no_translation(unit)]
        self.address = Address(self.models.settings["target"], (unit.target.text for unit in sound)) if sound else None
        if sound:
            overlay = Overlay(self.pinned, self.pinned.text_of, trusted=False)
            overlay = overlay.extended(Addition(segment_id(unit), unit, True) for unit in sound)
            self.job = overlay, self.models.pair_index().follow(overlay.additions)

    def _is_no_translation(self, unit: Unit) -> bool:
        """Only a copy is cheap enough to look for in every unit. Any other is found out when it would be used."""
        is_copy = unit.source.text == unit.target.text
        return is_copy and any(one.is_grave for one in self.models.checker.of_stored(unit.source, unit.target))

    def _overlay(self) -> Overlay:
        memory = self.models.memory
        if self.pinned:
            return self.pinned
        return (
            memory.now()
            if isinstance(memory, LiveMemory)
            else Overlay(memory, self.models.restorer.source.matching_text)
        )

    @property
    def memory(self) -> Overlay:
        return self.job[0] if self.job else self._overlay()

    def match(self, source: Prepared, context: str = "", original: Segment | None = None) -> Sentence:
        return self.sentence(source, self.matches_of(source, context, original))

    def matches_of(self, source: Prepared, context: str = "", original: Segment | None = None) -> list[Match]:
        """`original` is the string that `source` was parsed from, unless it is only a piece of one."""
        matches = self.fuzzy_matches(source.segment, context)
        if original and not (matches and matches[0].source == original):
            matches = self._same_string(original, source.segment, context) or matches
        is_exact = bool(matches) and matches[0].score == EXACT
        return matches if is_exact or not matches else self._with_label(source, matches, context)

    def _with_label(self, source: Prepared, matches: list[Match], context: str) -> list[Match]:
        """Add the stored pair of the same label, if there is one. Its own sign is tried first, and then none."""
        if not (words := label_words(source)) or not all(map(self.models.checker.model.source.frequency, words)):
            return matches
        label = " ".join(source.tokens[: len(words)])
        cases = dict.fromkeys([label] * (not label.isupper()) + [label.capitalize(), label.title(), label.lower()])
        own_sign = "".join(source.tokens[len(words) :])
        signed = [next(iter(cases)) + sign for sign in LABEL_SIGNS]
        for text in dict.fromkeys([*(one + own_sign for one in cases), *cases, *signed]):
            for one in self.memory.matches(Segment(text), 1, EXACT, self.exclude, context):
                if one.score == EXACT:
                    score = EXACT * Levenshtein.normalized_similarity(plain_text(source.segment), text)
                    found = LabelMatch(one.id, score, one.source, one.target)
                    found.rival = one.rival if isinstance(one, RivalledMatch) else ""
                    return [found if own.id == one.id else own for own in matches] + [found] * all(
                        own.id != one.id for own in matches
                    )
        return matches

    def sentence(self, source: Prepared, matches: list[Match]) -> Sentence:
        has_near = self.retrieval.by_word is not None and 0 < len(source.words) <= self.models.max_words
        source = self.models.restorer.source.for_models(source)
        terms, tree = self.glossary.find(source), self.trees.get(source.tokens)
        adaptation = self._adaptation(source, matches) if has_near else Adaptation()
        if adaptation.other_forms:
            frequency, target = self.models.checker.model.target.frequency, self.models.restorer.target
            more = terms_in_other_forms(source.words, adaptation, target, frequency)
            terms += [one for one in more if not any(own.start <= one.start < own.stop for own in terms)]
            terms.sort(key=lambda one: one.start)
        return Sentence(
            source,
            matches,
            cache(partial(self._neighbours, source, matches)) if has_near else lambda: NO_NEIGHBOURS,
            terms,
            self.exclude,
            tree,
            common_words(source, self.models.restorer.source.language),
            adaptation,
        )

    def stored_form(self, source: Segment, category: str) -> Match | None:
        """Return the form of one category of the stored plural message that has this source."""
        parsed = self.models.restorer.source.parse(source).segment
        found = self.memory.matches(parsed, 1, EXACT, self.exclude, category)
        return next((one for one in found if one.score == EXACT and isinstance(one, ContextMatch)), None)

    def fuzzy_matches(self, segment: Segment, context: str = "") -> list[Match]:
        count, floor, _ = self.retrieval
        known = {} if self.known is None or context else self.known
        if (segment, count) not in known or known[segment, count][0] > floor:
            known[segment, count] = floor, self._searched(segment, context)
        return known[segment, count][1]

    def _searched(self, segment: Segment, context: str) -> list[Match]:
        """A suspect that is no exact match loses to the sound pairs close behind it."""
        (count, floor, _), level_of = self.retrieval, self.models.checker.suspects.level_of
        next_step("match by character")
        matches = self.memory.matches(segment, count, floor, self.exclude, context)
        next_step("read the matches")
        if not matches or matches[0].score == EXACT or not level_of(matches[0].id):
            return matches
        matches = self.memory.matches(segment, count + RIVALS, floor, self.exclude, context)
        return sorted(matches, key=lambda match: -match.score * TRUST[level_of(match.id)])[:count]

    def _adaptation(self, source: Prepared, matches: Sequence[Match]) -> Adaptation:
        """A match that the models lack is a new pair too, as is a row that was in the database before the start."""
        live, models = self._overlay(), self.models
        layers = [
            *filter(None, [self.job]),
            *([(live, models.new_pairs.follow(live.additions))] if live.additions else []),
        ]
        indexes = [index for _, index in layers]
        untrained = (one for one in matches if one.score >= DEFAULT_FLOOR and models.examples.row(one.id) is None)
        matched = [
            next(filter(None, (index.get(one.id) for index in indexes)), None)
            or models.new_pair(one, is_correction=False)
            for one in untrained
        ]
        if not indexes and not any(matched):
            return Adaptation()

        def holds(new_pair: NewPair) -> bool:
            match = new_pair.match
            is_ours = self.job and self.job[1].get(match.id)
            overlays = (overlay for overlay, _ in layers[: 1 if is_ours else None])
            return match.id not in self.exclude and not any(overlay.is_replaced(match) for overlay in overlays)

        return adaptation_for(
            source.words,
            indexes,
            list(filter(None, matched)),
            models.examples,
            models.analysers.drafted,
            holds,
            models.settings["source"],
        )

    def _neighbours(self, source: Prepared, matches: list[Match]) -> Neighbours:
        ids, count = [match.id for match in matches], len(matches) + (self.retrieval.by_word or 0)
        next_step("match by word")
        found = nearest_examples(self.models.examples, source.words, ids, count, self.exclude)
        next_step("read the neighbours")
        return self._by_trust(found, matches)

    def _by_trust(self, neighbours: Neighbours, matches: list[Match]) -> Neighbours:
        ids, checker = self.models.examples.ids[neighbours.rows], self.models.checker
        levels = checker.suspects.levels_of(ids)
        if matches and matches[0].score == EXACT and checker.is_passed_over(matches[0]):
            levels[ids == np.uint64(matches[0].id)] = NO_TRANSLATION
        if not levels.any():
            return neighbours
        similarities = neighbours.similarities * TRUST[levels]
        order = np.argsort(-similarities, kind="stable")[: np.count_nonzero(similarities)]
        return Neighbours(neighbours.rows[order], similarities[order])

    def _same_string(self, original: Segment, parsed: Segment, context: str) -> list[Match]:
        """The memory may have been read with other syntaxes than this job, and must still give its exact matches."""
        if original.text == parsed.text:
            return []
        as_stored = self.models.restorer.source.parse(original).segment
        if as_stored.text == parsed.text:
            return []
        found = self.memory.matches(as_stored, 1, EXACT, self.exclude, context)
        return [match for match in found if match.score == EXACT]
