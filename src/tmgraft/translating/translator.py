"""The path of one segment through an engine: match, graft or decode, restore."""

from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from tmgraft.errors import SettingsError, TmgraftError
from tmgraft.formats.segment import Segment
from tmgraft.formats.tree import Tree
from tmgraft.memory.search import DEFAULT_FLOOR, Match
from tmgraft.seeding.grafting import Stored, direct_plan, xml_plan
from tmgraft.seeding.hybrid import Neighbours
from tmgraft.text.glossary import Glossary
from tmgraft.text.markup import attribute_texts
from tmgraft.text.prepare import plain_text, slice_prepared
from tmgraft.text.sentences import split
from tmgraft.text.types import Draft, Prepared, Restored, Term
from tmgraft.translating.confidence import Evidence, confidence, gather_evidence
from tmgraft.translating.models import Models
from tmgraft.translating.modes import MEMORY_MODES
from tmgraft.translation import Translation

EXACT = 100.0
# A pair less like the input than this cannot differ from it in values alone.
ADAPTABLE_LIKENESS = 0.4

# Search results by segment and number of matches.
KnownMatches = dict[tuple[Segment, int], list[Match]]


class Outcome(NamedTuple):
    restored: Restored
    match: Match | None
    words: tuple[str, ...]
    evidence: Evidence


class SegmentTranslator:
    def __init__(
        self, models: Models, mode: str, glossary: Glossary, exclude: frozenset[int], known: KnownMatches | None = None
    ) -> None:
        self.models, self.mode, self.glossary, self.exclude = models, mode, glossary, exclude
        self._seeding, self._known = models.settings["seeding"], known
        self._trees: dict[tuple[str, ...], Tree] = {}

    def use_parses(self, segments: Sequence[Segment], path: Path) -> None:
        """Take the segments' trees from a file. One that has none there is parsed with the grammar."""
        from tmgraft.treebank.parsed.projection import input_trees

        if self.mode != "stsg":
            raise SettingsError("Only mode stsg reads parses. Choose it, or leave the parses out.")
        self._trees = input_trees(list(map(self.models.restorer.source.prepare, segments)), path)

    def translate(self, segment: Segment) -> Translation:
        """A fault of the engine is raised. Any other is the segment's own, and must not cost the rest of a batch."""
        native = segment.native()
        try:
            restored, match, words, evidence = self.outcome(segment)
        except TmgraftError:
            raise
        except Exception as error:
            reason = f"{type(error).__name__}: {error}"
            return Translation(native, native, segment.text, self.mode, 0.0, None, (), 0.0, reason, segment)
        return Translation(
            native,
            restored.segment.native(),
            restored.text,
            self.mode,
            match.score if match else 0.0,
            {"source": match.source.native(), "target": match.target.native()} if match else None,
            restored.spans,
            confidence(self.models.weights.confidence, self.mode, evidence),
            None,
            restored.segment,
            words,
        )

    def outcome(self, segment: Segment) -> Outcome:
        restorer = self.models.restorer
        source = restorer.source.prepare(segment)
        attributes = {text: self.outcome(Segment(text)).restored.text for text in attribute_texts(source.segment.tags)}
        if not source.words:
            return Outcome(restorer.restore(source, Draft([], [], []), attributes), None, (), {})
        matches, terms = self.matches(segment), self.glossary.find(source)
        neighbours = self.neighbours(source, matches)
        if stored := self.whole_match(source, matches, neighbours, terms):
            restored = restorer.reuse(source, stored.source, stored.target, stored.links, attributes)
            words, scores = stored.target.words, {"reused": 1.0}
        else:
            draft, scores = self._draft(source, matches, neighbours, terms)
            restored, words = restorer.restore(source, draft, attributes), tuple(draft.words)
        match = matches[0] if matches else None
        evidence = gather_evidence(self.models, source, words, restored, match.score if match else 0.0) | scores
        return Outcome(restored, match, words, evidence)

    def matches(self, segment: Segment) -> list[Match]:
        count = self._seeding["matches"] if self.mode == "hybrid" else 1
        floor = 0.0 if self.mode == "tm" else min(self._seeding["threshold"], DEFAULT_FLOOR)
        known = {} if self._known is None else self._known
        if (segment, count) not in known or self.mode == "tm":
            known[segment, count] = self.models.memory.matches(segment, count, floor, self.exclude)
        return known[segment, count]

    def neighbours(self, source: Prepared, matches: list[Match]) -> Neighbours | None:
        if self.mode != "hybrid" or len(source.words) > self.models.max_words:
            return None
        count = len(matches) + self._seeding["token_matches"]
        return self.models.hybrid.neighbours(source, [match.id for match in matches], count, self.exclude)

    def whole_match(
        self, source: Prepared, matches: list[Match], neighbours: Neighbours | None, terms: list[Term]
    ) -> Stored | None:
        """A stored pair whose translation serves as it stands, with the input's values, and obeys the glossary."""
        if self.mode not in MEMORY_MODES:
            return None
        if self.mode == "tm" and matches:
            return self.models.stored(matches[0])
        for stored in self._whole_matches(source, matches, neighbours):
            text = plain_text(stored.target.segment).casefold()
            if all(plain_text(term.target.segment).casefold() in text for term in terms):
                return stored
        return None

    def _whole_matches(self, source: Prepared, matches: list[Match], neighbours: Neighbours | None) -> Iterator[Stored]:
        models = self.models
        if matches and matches[0].score == EXACT:
            yield models.stored(matches[0])
        if self.mode not in ("hybrid", "patterns") or len(source.words) > models.max_words:
            return
        ids = [match.id for match in matches if match.score >= DEFAULT_FLOOR]
        if neighbours:
            ids += models.examples.ids[neighbours.rows[neighbours.likenesses >= ADAPTABLE_LIKENESS][:2]].tolist()
        found = models.shapes.find(source.words) if models.shapes else ()
        for stored in filter(None, map(models.stored_by_id, dict.fromkeys(chain(ids, found)))):
            if stored.id in self.exclude:
                continue
            if adapted := models.adapter.adapt(source, stored.source, stored.target, stored.links):
                yield stored._replace(
                    source=adapted.source, target=adapted.target, links=list(map(list, adapted.alignment))
                )
            elif stored.source.words == source.words:
                yield stored

    def _draft(
        self, source: Prepared, matches: list[Match], neighbours: Neighbours | None, terms: list[Term]
    ) -> tuple[Draft, Evidence]:
        models = self.models
        if len(source.words) > models.max_words:
            return self._piecewise(source), {}
        if self.mode == "hybrid" and neighbours is not None:
            contest = models.hybrid.contest(source, neighbours, terms)
            best = models.hybrid.best(contest, models.hybrid_weights)
            return models.hybrid.draft(contest, best), models.hybrid.evidence(contest, best)
        if self.mode == "patterns":
            return models.patterns.translate(source, terms), {}
        if self.mode == "stsg":
            tree = None if terms else self._trees.get(source.tokens)
            return models.grammar.translate_tree(source, tree) if tree else models.grammar.translate(source, terms), {}
        plan = direct_plan(source, terms)
        if self.mode == "xml" and matches and matches[0].score >= self._seeding["threshold"]:
            stored = models.stored(matches[0])
            plan = xml_plan(source, stored, terms) if len(stored.tree_links) else plan
        return plan.draft(models.back_end.translate([plan.request])[0]), {}

    def _piecewise(self, source: Prepared) -> Draft:
        """A paragraph is matched and decoded a sentence at a time."""
        whole = Draft([], [], [])
        for start, stop in split(source, self.models.max_words):
            piece = slice_prepared(source, start, stop)
            matches = self.matches(piece.segment)
            draft, _ = self._draft(piece, matches, self.neighbours(piece, matches), self.glossary.find(piece))
            whole.extend(draft, start)
        return whole
