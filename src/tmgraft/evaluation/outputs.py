"""Translate a test set in each of an engine's modes."""

import logging
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from tmgraft.core.parallel import spread
from tmgraft.formats.segment import Unit
from tmgraft.text.prepare import plain_text
from tmgraft.text.types import Span

if TYPE_CHECKING:
    from tmgraft.engine.engine import Engine
    from tmgraft.engine.matching import KnownMatches

# A cluster may count the engine's pages once for each fork, and stop the job for memory that it does not use.
MOST_PAIRS_TO_FORK = 300_000
logger = logging.getLogger(__name__)


class Attempt(NamedTuple):
    """One mode's tag-free translation of a segment."""

    text: str
    spans: tuple[Span, ...] = ()
    error: str | None = None


class ScoredSegment(NamedTuple):
    """A source with its tags, its tag-free reference, the score of its best match, and each mode's attempt."""

    source: str
    reference: str
    fms: float
    attempts: dict[str, Attempt]

    def as_json(self) -> dict[str, Any]:
        return self._asdict() | {"attempts": {mode: attempt._asdict() for mode, attempt in self.attempts.items()}}

    @classmethod
    def from_json(cls, record: dict[str, Any]) -> ScoredSegment:
        attempts = {
            mode: Attempt(attempt["text"], tuple(Span(*span) for span in attempt["spans"]), attempt["error"])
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
    engine: Engine,
    test: Sequence[Unit],
    exclude: Collection[int] = (),
    threads: int | None = None,
    modes: Sequence[str] | None = None,
) -> SystemOutputs:
    """The stored segments in `exclude` are never used as matches."""
    sources = [unit.source for unit in test]
    known: KnownMatches = {}
    translators = [engine.translator(mode, None, exclude, known, judges=False) for mode in modes or engine.modes]
    for translator in translators:
        translator.read_job(sources)

    def scored(unit: Unit) -> ScoredSegment:
        found = {translator.mode: translator.translate(unit.source) for translator in translators}
        attempts = {mode: Attempt(one.text, one.spans, one.error) for mode, one in found.items()}
        reference = plain_text(translators[0].without_markup(unit.target))
        return ScoredSegment(unit.source.native(), reference, max(one.fms for one in found.values()), attempts)

    may_fork = engine.may_fork and len(engine.models.examples.ids) <= MOST_PAIRS_TO_FORK
    may_fork &= all(one.drafter.may_fork for one in translators)
    outputs = SystemOutputs(engine.target_language, list(spread(scored, test, len(test), threads, may_fork)))
    for mode in outputs.modes:
        logger.info("translated %d segments in mode %s", len(test), mode)
        if failed := [error for one in outputs.segments if (error := one.attempts[mode].error)]:
            logger.warning("%d segments failed in mode %s and score as their source: %s", len(failed), mode, failed[0])
    return outputs
