"""A memory that also matches against what has been added since it was indexed."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from threading import Lock
from typing import NamedTuple, Protocol

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from tmgraft.formats.plurals import wider_contexts
from tmgraft.formats.segment import Segment
from tmgraft.memory.corrections import Addition, Changes
from tmgraft.memory.search import EXACT, ContextMatch, CorrectedMatch, Match, Matcher
from tmgraft.text.prepare import plain_text

CACHED_TEXTS = 200_000
# Among so many additions, only those from this score on are found by character. Adaptation finds the others by word.
MANY, FLOOR_AMONG_MANY = 1000, 70.0


class Journal(Protocol):
    """Where corrections are kept: a file, or a database."""

    def save(self, addition: Addition) -> None: ...

    def withdraw(self, ids: Sequence[int]) -> None: ...

    def wait(self) -> None:
        """Until `changes` has all that was saved before now, or for as long as a request can."""

    def changes(self) -> Changes: ...


class Overlay(NamedTuple):
    """An indexed memory with `additions`, the oldest first, laid over it. It never changes.

    `by_text` has the addition that stands for each matching text, and `texts` its keys. Corrections that are `trusted`
    are not questioned.
    """

    indexed: Matcher
    text_of: Callable[[Segment], str]
    additions: Sequence[Addition] = ()
    by_text: dict[str, Addition] = {}
    texts: Sequence[str] = ()
    by_context: dict[tuple[str, str], Addition] = {}
    trusted: bool = True

    def extended(self, news: Iterable[Addition]) -> Overlay:
        by_text, by_context, additions = dict(self.by_text), dict(self.by_context), list(self.additions)
        for addition in news:
            text = self.text_of(addition.unit.source)
            if addition.is_correction or not (text in by_text and by_text[text].is_correction):
                by_text[text] = addition
                by_context |= {(text, context): addition for context in addition.unit.contexts}
                additions.append(addition)
        return self._replace(additions=additions, by_text=by_text, texts=list(by_text), by_context=by_context)

    def is_replaced(self, match: Match) -> bool:
        """Whether a pair's source has been corrected to something else."""
        addition = self.by_text.get(self.text_of(match.source)) if self.by_text else None
        return bool(addition and addition.is_correction and addition.id != match.id)

    def get(self, segment_id: int) -> Match | None:
        match = self.indexed.get(segment_id)
        return None if match and self.is_replaced(match) else match

    def matches(
        self, segment: Segment, count: int, floor: float, exclude: frozenset[int], context: str = ""
    ) -> list[Match]:
        indexed = self.indexed.matches(segment, count, floor, exclude, context)
        if not self.texts:
            return indexed
        found = {self.text_of(match.source): match for match in indexed}
        # Only an addition that would be among the best is worth its distance.
        least = indexed[-1].score if len(indexed) >= count else 0.0
        least = max(least, FLOOR_AMONG_MANY) if len(self.texts) > MANY else least
        near = process.extract(
            plain_text(segment),
            self.texts,
            scorer=Levenshtein.normalized_similarity,
            limit=count,
            score_cutoff=least / EXACT,
        )
        scores = {text: EXACT * score for text, score, _ in near}
        scores |= {text: match.score for text, match in found.items() if text in self.by_text}
        for text, score in scores.items():
            in_context = next(filter(None, (self.by_context.get((text, one)) for one in wider_contexts(context))), None)
            addition = in_context or self.by_text[text]
            is_first = addition.is_correction and (
                self.trusted or bool(in_context) or not isinstance(found.get(text), ContextMatch)
            )
            if addition.id not in exclude and (is_first or text not in found):
                kind = (
                    CorrectedMatch
                    if addition.is_correction and self.trusted
                    else ContextMatch
                    if in_context and addition.unit.plural
                    else Match
                )
                found[text] = kind(addition.id, score, addition.unit.source, addition.unit.target)
        return sorted(found.values(), key=lambda match: -match.score)[:count]


class LiveMemory:
    """Asks the journal for news before every search, so a correction is a match for the very next request."""

    def __init__(
        self,
        indexed: Matcher,
        journal: Journal,
        matching_text: Callable[[Segment], str] = plain_text,
        known: Sequence[Addition] = (),
    ) -> None:
        self.journal, self._lock = journal, Lock()
        self._empty = Overlay(indexed, lru_cache(maxsize=CACHED_TEXTS)(matching_text))
        self._overlay = self._empty.extended(known)

    @property
    def indexed(self) -> Matcher:
        return self._overlay.indexed

    def get(self, segment_id: int) -> Match | None:
        return self._overlay.get(segment_id)

    def matches(
        self, segment: Segment, count: int, floor: float, exclude: frozenset[int], context: str = ""
    ) -> list[Match]:
        return self.now().matches(segment, count, floor, exclude, context)

    def now(self) -> Overlay:
        """The memory with all that has been saved so far. Searches in other threads keep the one that they have."""
        self.journal.wait()
        with self._lock:
            added, is_whole, indexed = self.journal.changes()
            if indexed:
                self._empty = self._empty._replace(indexed=indexed)
            if added or is_whole:
                self._overlay = (self._empty if is_whole else self._overlay).extended(added)
            self._overlay = self._overlay._replace(indexed=self._empty.indexed) if indexed else self._overlay
            return self._overlay

    def corrections(self) -> list[Addition]:
        """Those in force, the newest first."""
        overlay = self.now()
        standing = {addition.id for addition in overlay.by_text.values() if addition.is_correction}
        return list({one.id: one for one in reversed(overlay.additions) if one.id in standing}.values())

    def withdraw(self, segment_id: int) -> bool:
        """Withdraw a correction, and the earlier ones of its source. False if there is no such correction."""
        overlay = self.now()
        texts = {one.id: overlay.text_of(one.unit.source) for one in overlay.additions if one.is_correction}
        if segment_id in texts:
            self.journal.withdraw([pair for pair, text in texts.items() if text == texts[segment_id]])
        return segment_id in texts
