"""Translate a test set in each of an engine's modes."""

import logging
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from tmgraft.core.parallel import map_in_forks, map_in_threads
from tmgraft.formats.segment import Unit
from tmgraft.text.prepare import plain_text
from tmgraft.text.types import Span

if TYPE_CHECKING:
    from tmgraft.engine.engine import Engine
    from tmgraft.engine.matching import KnownMatches

# A cluster may count the engine's pages once for each fork, and stop the job for memory that it does not use.
MOST_PAIRS_TO_FORK = 300_000
logger = logging.getLogger(__name__)


class Hypothesis(NamedTuple):
    """One mode's tag-free translation of a segment."""

    text: str
    spans: tuple[Span, ...] = ()
    error: str | None = None


class ScoredSegment(NamedTuple):
    """A source with its tags, its tag-free reference, the score of its best match, and each mode's attempt."""

    source: str
    reference: str
    fms: float
    attempts: dict[str, Hypothesis]

    def as_json(self) -> dict[str, Any]:
        return self._asdict() | {"attempts": {mode: attempt._asdict() for mode, attempt in self.attempts.items()}}

    @classmethod
    def from_json(cls, record: dict[str, Any]) -> "ScoredSegment":
        attempts = {
            mode: Hypothesis(attempt["text"], tuple(Span(*span) for span in attempt["spans"]), attempt["error"])
            for mode, attempt in record["attempts"].items()
        }
        return cls(record["source"], record["reference"], record["fms"], attempts)


class SystemOutputs(NamedTuple):
    """`language` is that of the references."""

    language: str
    segments: list[ScoredSegment]

    @property
    def modes(self) -> list[str]:
        return list(self.segments[0].attempts) if self.segments else []

    def texts(self, mode: str) -> list[str]:
        return [segment.attempts[mode].text for segment in self.segments]

    @property
    def references(self) -> list[str]:
        return [segment.reference for segment in self.segments]


def translate_test_set(
    engine: "Engine",
    test: Sequence[Unit],
    exclude: Collection[int] = (),
    threads: int | None = None,
    modes: Sequence[str] | None = None,
) -> SystemOutputs:
    """The stored segments in `exclude` are never used as matches."""
    sources, translations = [unit.source for unit in test], {}
    known: KnownMatches = {}
    may_fork = engine.may_fork and len(engine.models.examples.ids) <= MOST_PAIRS_TO_FORK
    for mode in modes or engine.modes:
        translator = engine.translator(mode, exclude=exclude, known_matches=known)
        translator.read_job(sources)
        # The search runs in threads, so that later modes find its results. The rest is quicker in forks.
        map_in_threads(translator.matcher.fuzzy_matches, list(map(translator.without_markup, sources)), threads)
        translations[mode] = (map_in_forks if may_fork else map_in_threads)(translator.translate, sources, threads)
        logger.info("translated %d segments in mode %s", len(test), mode)
        if failed := [translation.error for translation in translations[mode] if translation.error]:
            logger.warning("%d segments failed in mode %s and score as their source: %s", len(failed), mode, failed[0])
    segments = []
    for number, unit in enumerate(test):
        found = {mode: batch[number] for mode, batch in translations.items()}
        attempts = {mode: Hypothesis(one.text, one.spans, one.error) for mode, one in found.items()}
        match_score = max(one.fms for one in found.values())
        segments.append(
            ScoredSegment(
                unit.source.native(), plain_text(translator.without_markup(unit.target)), match_score, attempts
            )
        )
    return SystemOutputs(engine.target_language, segments)
