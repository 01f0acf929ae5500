"""The steps through which a segment passes, once each and in order: see `SegmentTranslator.outcome`."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tmgraft.core.errors import SettingsError, TmgraftError
from tmgraft.engine.confidence import confidence, gather_evidence
from tmgraft.engine.matching import SentenceMatcher
from tmgraft.engine.translation import Translation
from tmgraft.formats.segment import Segment
from tmgraft.memory.search import Match
from tmgraft.modes.interface import Evidence, Mode, Sentence
from tmgraft.modes.models import Stored
from tmgraft.text.markup import attribute_texts
from tmgraft.text.prepare import slice_prepared
from tmgraft.text.sentences import split
from tmgraft.text.types import Draft, Prepared, Restored


class Proposal(NamedTuple):
    """A draft in model words, or a stored pair whose translation serves as it stands."""

    translation: Draft | Stored
    evidence: Evidence


class Outcome(NamedTuple):
    restored: Restored
    match: Match | None
    words: tuple[str, ...]
    evidence: Evidence


class SegmentTranslator:
    """Translates in one mode, whose name is `mode`, with one glossary."""

    def __init__(self, mode: str, drafter: Mode, matcher: SentenceMatcher) -> None:
        self.mode, self.drafter, self.matcher, self.models = mode, drafter, matcher, drafter.models

    def outcome(self, segment: Segment) -> Outcome:
        source = self.models.restorer.source.prepare(segment)
        whole = self.matcher.match(segment, source)
        proposal = self._reuse(whole) or self._draft(self._sentences(whole))
        restored, words = self._restore(source, proposal)
        match = whole.matches[0] if source.words and whole.matches else None
        evidence = gather_evidence(self.models, source, words, restored, match) | proposal.evidence
        return Outcome(restored, match, words, evidence)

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
            confidence(self.models.weights.confidence_of(self.mode), evidence),
            None,
            restored.segment,
            words,
        )

    def use_parses(self, segments: Sequence[Segment], path: Path) -> None:
        """Take the segments' trees from a file. One that has none there is parsed with the grammar."""
        from tmgraft.treebank.parsed.projection import input_trees

        if not self.drafter.reads_parses:
            raise SettingsError("Only mode stsg reads parses. Choose it, or leave the parses out.")
        self.matcher.trees = input_trees(list(map(self.models.restorer.source.prepare, segments)), path)

    def _reuse(self, whole: Sentence) -> Proposal | None:
        stored = self.drafter.reuse(whole) if whole.source.words else None
        return Proposal(stored, {"reused": 1.0}) if stored else None

    def _sentences(self, whole: Sentence) -> list[Sentence]:
        """A segment that is too long for the models is cut, and each piece gets matches of its own."""
        source, limit = whole.source, self.models.max_words
        if len(source.words) <= limit:
            return [whole] if source.words else []
        pieces = (slice_prepared(source, *span) for span in split(source, limit, self.models.restorer.abbreviations))
        return [self.matcher.match(piece.segment, piece) for piece in pieces]

    def _draft(self, sentences: list[Sentence]) -> Proposal:
        """One search's scores say little about a whole paragraph, so only a lone sentence keeps its evidence."""
        joined, start, drafts = Draft([], [], []), 0, list(map(self.drafter.draft, sentences))
        for sentence, (draft, _) in zip(sentences, drafts, strict=True):
            joined.extend(draft, start)
            start += len(sentence.source.words)
        return Proposal(joined, drafts[0].evidence if len(drafts) == 1 else {})

    def _restore(self, source: Prepared, proposal: Proposal) -> tuple[Restored, tuple[str, ...]]:
        """The deliverable text, and its model words. A tag's attribute, such as `alt`, is a segment of its own."""
        restorer, found = self.models.restorer, proposal.translation
        attributes = {text: self.outcome(Segment(text)).restored.text for text in attribute_texts(source.segment.tags)}
        if isinstance(found, Stored):
            return restorer.reuse(source, found.source, found.target, found.links, attributes), found.target.words
        return restorer.restore(source, found, attributes), tuple(found.words)
