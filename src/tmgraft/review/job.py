"""A job in the editor: its rows are drafted, edited and confirmed. Subclasses say where they come from and go to."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import Any

from tmgraft.checks.warnings import ERROR, HINT, WARNING, TranslationWarning, quoted
from tmgraft.core.errors import InputError, TmgraftError
from tmgraft.engine.engine import Engine
from tmgraft.engine.translation import Translation
from tmgraft.engine.translator import SegmentTranslator
from tmgraft.formats.segment import Segment, Unit
from tmgraft.review.parts import Part, has_sound_tags, segment_from, with_tags_of
from tmgraft.review.rows import STATES, UNTOUCHED, Row
from tmgraft.review.store import JobRecord, JobStore
from tmgraft.text.syntax.detection import Syntaxes, usual_syntaxes
from tmgraft.text.syntax.parser import Parser

# So many rows are drafted together. A request may have to wait for one such batch.
BATCH_ROWS = 8
# Words are compared by their first letters, so that their inflections count. Shorter words say little.
STEM = re.compile(r"\b(?:(\w{5})\w*|(\w{4})\b)")
# An entry has this as its former source if all that is known is that its source has changed.
CHANGED = "\0"
UNSOUND_TAGS = "Each tag of the source must be there once, and every pair must open before it closes."


class ConflictError(TmgraftError):
    """Someone else has changed a row since it was read."""

    def __init__(self, row: Row) -> None:
        super().__init__("This row has been changed in another tab, or in its file.")
        self.row = row


class ReviewJob(ABC):
    """`cursor` is the row that is being worked on, from which drafting goes on. `fault` says why that has stopped."""

    def __init__(self, store: JobStore, record: JobRecord) -> None:
        self.store, self.record, self.id = store, record, record.id
        self.cursor, self.fault = 0, ""
        self._translator: SegmentTranslator | None = None
        self._pinned: tuple[Engine, int] | None = None
        self._confirmed: dict[int, tuple[int, list[Unit]]] = {}
        self._seen = 0

    @abstractmethod
    def engine(self, may_build: bool = False) -> Engine | None:
        """Return None if the job's engine is not ready yet."""

    @abstractmethod
    def finished_units(self) -> Sequence[Unit]:
        """Return the pairs that the job's files had already, whose wording the drafts follow."""

    @abstractmethod
    def keep(self, row: Row) -> str:
        """Store a confirmed row outside the job, and say where: `memory`, `file`, or `job` for nowhere else."""

    @cached_property
    def parser(self) -> Parser:
        source, target = self.record.languages.split("|")
        texts = (text for _, text in self.store.sources(self.id, STATES))
        return Parser((source, target), Syntaxes(usual_syntaxes(texts)))

    def row(self, number: int) -> Row:
        if not (row := self.store.row(self.id, number)):
            raise InputError(f"{self.record.name} has no row {number}.")
        return row

    def translator(self) -> SegmentTranslator | None:
        """Return the one that made the latest drafts, or else one that knows nothing of the job."""
        engine = self.engine()
        return self._translator or (self.new_translator(engine) if engine else None)

    def save(
        self,
        number: int,
        version: int,
        fields: Sequence[Sequence[Part]],
        confirms: bool,
        accepted: Collection[str] = (),
    ) -> tuple[Row, str]:
        """Save an edit of the row as it was at `version`. Return the row, and what `keep` said if it was confirmed.

        It is confirmed only if the message of each of its warnings is among the `accepted`.
        """
        row, self.cursor = self.row(number), number
        if len(fields) != len(row.entries):
            raise InputError(f"Row {number} has {len(row.entries)} fields, and {len(fields)} were given.")
        before, row.texts = (
            row.texts,
            [segment_from(own, one.source) for own, one in zip(fields, row.entries, strict=True)],
        )
        row.warnings = self.warnings_of(row)
        is_doubted = any(one["severity"] != HINT and one["message"] not in accepted for one in row.warnings)
        is_confirmed = confirms and not is_doubted and not any(one.get("bars") for one in row.warnings)
        with self.store.changing():
            if (now := self.row(number)).version != version:
                raise ConflictError(now)
            kept = self.keep(row) if is_confirmed else ""
            if is_confirmed or row.texts != before or now.texts != before:
                row.state, row.version, row.due = "confirmed" if is_confirmed else "edited", version + 1, 0
            self.store.save(self.id, [row])
            if is_confirmed:
                self.store.make_due(self.id, self._rows_affected_by(row))
        return row, kept

    def warnings_of(self, row: Row) -> list[dict[str, Any]]:
        """Check a row's texts. A warning that `bars` confirming is one that the file could not hold."""
        pairs, found = row.pairs(), list[dict[str, Any]]()
        if engine := self.engine():
            checked = engine.check(pairs, threads=1)
        else:
            from tmgraft.checks.linter import Linter

            checked = Linter(pairs, self.parser).check(pairs)
        for field, (entry, text, own) in enumerate(zip(row.entries, row.texts, checked, strict=True)):
            is_empty = not text.text.strip() and bool(entry.source.text.strip())
            if is_empty or not has_sound_tags(entry.source, text):
                kind, message = ("omitted", "The translation is empty.") if is_empty else ("syntax", UNSOUND_TAGS)
                found.append({"field": field, "kind": kind, "message": message, "severity": ERROR, "bars": True})
            else:
                found += _records(field, own.warnings)
        return found

    def draft_some(self) -> bool:
        """Draft a few of the rows that need it, and return whether there were any."""
        if not (rows := self.store.due(self.id, self.cursor, BATCH_ROWS)) or not (
            engine := self.engine(may_build=True)
        ):
            return False
        translator, entries = self._pinned_translator(engine), [one for row in rows for one in row.entries]
        translations = iter(list(engine.stream(translator, entries, len(entries), 1, False)))
        for row in rows:
            self._take_drafts(row, [next(translations) for _ in row.entries])
        with self.store.changing():
            drafted = []
            for row in rows:
                if (now := self.store.row(self.id, row.number)) and now.version == row.version:
                    row.due = now.due if now.due != row.due else 0  # another row was confirmed meanwhile
                    drafted.append(row)
            self.store.save(self.id, drafted)
        return True

    def _take_drafts(self, row: Row, translations: Sequence[Translation]) -> None:
        """A fuzzy row keeps its file's text, and has the draft beside it."""
        pairs = list(zip(row.entries, translations, strict=True))
        texts = [Segment("") if one.error else with_tags_of(entry.source, one.segment) for entry, one in pairs]
        row.drafts = [one.as_json() | {"segment": text} for one, text in zip(translations, texts, strict=True)]
        if row.state == "fuzzy":
            row.texts = [entry.translation or text for entry, text in zip(row.entries, texts, strict=True)]
            row.warnings = self.warnings_of(row)
            if former := row.entries[0].former_source:
                message = (
                    f"The translation was made for {'an earlier source' if former == CHANGED else quoted(former)}."
                )
                row.warnings.insert(0, {"field": 0, "kind": "mismatch", "message": message, "severity": WARNING})
        else:
            row.is_redrafted |= row.state == "drafted" and texts != row.texts
            row.state, row.texts = "drafted", texts
            row.warnings = [own for field, one in enumerate(translations) for own in _records(field, one.warnings)]

    def _pinned_translator(self, engine: Engine) -> SegmentTranslator:
        """Return a translator that knows every row confirmed so far, the latest last, and the latest corrections."""
        revision = self.store.revision(self.id)
        for row in self.store.changed(self.id, self._seen, 0, 1 << 31, ("edited", "confirmed")):
            self._confirmed[row.number] = row.revision, [one.unit for one in row.pairs() if row.state == "confirmed"]
        self._seen, latest = revision, max((at for at, units in self._confirmed.values() if units), default=0)
        if not self._translator or self._pinned != (engine, latest):
            translator = self.new_translator(engine)
            if self._translator and self._pinned and self._pinned[0] is engine:
                translator.parser = self._translator.parser
            else:
                translator.read_job(Segment(text) for _, text in self.store.sources(self.id, UNTOUCHED))
            units = (unit for _, own in sorted(self._confirmed.values(), key=lambda one: one[0]) for unit in own)
            translator.matcher.pin([*self.finished_units(), *units])
            self._translator, self._pinned = translator, (engine, latest)
        return self._translator

    def new_translator(self, engine: Engine) -> SegmentTranslator:
        return engine.translator(self.record.mode if self.record.mode in engine.modes else None)

    def _rows_affected_by(self, row: Row) -> Iterator[int]:
        """A changed draft bears on each row with one of its words, and an accepted one on those that are alike."""
        is_changed = row.texts != [Segment.from_json(one["segment"]) for one in row.drafts]
        ours = _stems(row.source)
        for number, source in self.store.sources(self.id, UNTOUCHED):
            shared = len(ours & (theirs := _stems(source)))
            if source == row.source or (shared and (is_changed or 2 * shared >= len(ours | theirs))):
                yield number


def _stems(text: str) -> set[str]:
    """A text without a long word is known by its short ones."""
    return {long or short for long, short in STEM.findall(text.casefold())} or set(text.casefold().split())


def _records(field: int, warnings: Sequence[TranslationWarning]) -> list[dict[str, Any]]:
    return [{"field": field, "kind": one.kind, "message": one.message, "severity": one.severity} for one in warnings]
