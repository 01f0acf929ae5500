"""Run a job: choose its entries, translate them, and write its file. The commands and the server both do it here."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from tmgraft.core.progress import Bar, with_progress
from tmgraft.engine.engine import Engine
from tmgraft.engine.summary import JobSummary
from tmgraft.engine.translation import Translation
from tmgraft.engine.translator import SegmentTranslator
from tmgraft.formats.entries import Document
from tmgraft.formats.hints import CONFIDENCE


class TranslatedPart(NamedTuple):
    document: Document
    translations: list[Translation]


@dataclass
class JobRunner:
    """An entry whose translation has less than `min_confidence` stays unfilled. `summary` counts all jobs together.

    The other settings are those of `Engine.translate`. Progress is shown if there is a `bar`.
    """

    engine: Engine
    translator: SegmentTranslator
    min_confidence: float = 0.0
    syntax: Sequence[str] | None = None
    parses: Path | None = None
    cores: int | None = 1
    fork: bool = False
    bar: Bar | None = None
    summary: JobSummary = field(default_factory=JobSummary)

    def translate(
        self, job: Iterable[Document], on_start: Callable[[int], None] = lambda count: None
    ) -> Generator[TranslatedPart]:
        """The job is read several times and never held. `on_start` gets its size once it is known to have no fault."""
        on_start(count := sum(len(part.entries) for part in job))
        self.translator.read_job((one for part in job for one in part.segments), self.syntax)
        if self.parses:
            self.translator.use_parses([one for part in job for one in part.segments], self.parses)
        self.translator.matcher.pin(next(iter(job)).confirmed)
        entries = (entry for part in job for entry in part.entries)
        found = self.engine.stream(self.translator, entries, count, self.cores, self.fork)
        with closing(with_progress(found, count, "segments", self.bar) if self.bar else found) as translations:
            for part in job:
                own = list(islice(translations, len(part.entries)))
                self.summary.add(part.segments, own, self.min_confidence)
                yield TranslatedPart(part, own)

    def write(self, parts: Iterable[TranslatedPart]) -> Iterator[bytes]:
        """Yield the output file in pieces, with the warnings beside the translations."""
        end = None
        for document, translations in parts:
            segments = [
                document.withheld if one.confidence < self.min_confidence else None if one.error else one.segment
                for one in translations
            ]
            notes = [
                notes_for([own[:2] for own in one.warnings], one.confidence if document.shows_confidence else None)
                if segment
                else []
                for one, segment in zip(translations, segments, strict=True)
            ]
            yield document.frame[0] * (end is None) + document.filled(segments, notes)
            end = document.frame[1]
        yield end or b""


def notes_for(warnings: Iterable[tuple[str, str]], confidence: float | None) -> list[str]:
    """Return the lines to write beside a translation. A warning is given as its kind and its message."""
    lines = [f"{kind}: {' '.join(message.split())}" for kind, message in warnings]
    return lines if confidence is None else [f"{CONFIDENCE}{confidence:.2f}", *lines]
