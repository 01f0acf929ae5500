"""A memory that also matches against what has been added since it was indexed."""

from collections.abc import Callable, Sequence
from threading import Lock
from typing import Protocol

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from tmgraft.formats.segment import Segment
from tmgraft.memory.corrections import Addition
from tmgraft.memory.search import CorrectedMatch, Match, Matcher
from tmgraft.text.prepare import plain_text


class Journal(Protocol):
    """Where corrections are kept: a file, or a database."""

    def save(self, addition: Addition) -> None: ...

    def news(self) -> list[Addition]: ...


class LiveMemory:
    """Asks the journal for news before every search, so a correction is a match for the very next request."""

    def __init__(
        self,
        indexed: Matcher,
        journal: Journal,
        matching_text: Callable[[Segment], str] = plain_text,
        known: Sequence[Addition] = (),
    ) -> None:
        self.indexed, self.journal, self._text_of = indexed, journal, matching_text
        self._lock = Lock()
        self._additions = {self._text_of(addition.unit.source): addition for addition in known}

    def get(self, segment_id: int) -> Match | None:
        """A pair whose source has been corrected to something else is no longer offered."""
        match = self.indexed.get(segment_id)
        addition = self._additions.get(self._text_of(match.source)) if match and self._additions else None
        return None if addition and addition.is_correction and addition.id != segment_id else match

    def matches(
        self, segment: Segment, count: int, floor: float, exclude: frozenset[int], context: str = ""
    ) -> list[Match]:
        additions, indexed = self._refreshed(), self.indexed.matches(segment, count, floor, exclude, context)
        if not additions:
            return indexed
        by_text = {self._text_of(match.source): match for match in indexed}
        near = process.extract(
            plain_text(segment), list(additions), scorer=Levenshtein.normalized_similarity, limit=count
        )
        scores = {text: 100 * score for text, score, _ in near}
        scores |= {text: match.score for text, match in by_text.items() if text in additions}
        for text, score in scores.items():
            addition = additions[text]
            if addition.id not in exclude and (addition.is_correction or text not in by_text):
                kind = CorrectedMatch if addition.is_correction else Match
                by_text[text] = kind(addition.id, score, addition.unit.source, addition.unit.target)
        return sorted(by_text.values(), key=lambda match: -match.score)[:count]

    def _refreshed(self) -> dict[str, Addition]:
        with self._lock:
            if news := self.journal.news():
                # Searches in other threads keep the dictionary that they started with.
                additions = dict(self._additions)
                for addition in news:
                    text = self._text_of(addition.unit.source)
                    if addition.is_correction or text not in additions:
                        additions[text] = addition
                self._additions = additions
            return self._additions
