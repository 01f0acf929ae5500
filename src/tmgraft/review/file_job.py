"""A job that is an uploaded file, or pasted text. Confirmed rows become corrections, and the file is downloaded."""

import secrets
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import groupby

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import bytes_source
from tmgraft.engine.engine import Engine
from tmgraft.engine.jobs import notes_for
from tmgraft.engine.summary import count_words
from tmgraft.formats.entries import Confirmed, Document, Edited, Entry
from tmgraft.formats.jobs import Job
from tmgraft.formats.segment import Segment, Unit
from tmgraft.review.job import ReviewJob
from tmgraft.review.parts import with_sound_tags, with_tags_of
from tmgraft.review.rows import Row
from tmgraft.review.store import JobRecord, JobStore

MOST_ROWS = 50_000
# A text of up to so many words may mean something else in another context, as "Open" does.
LABEL_WORDS = 3


class FileJob(ReviewJob):
    def __init__(self, store: JobStore, record: JobRecord, engine: Callable[[], Engine]) -> None:
        super().__init__(store, record)
        self._engine = engine

    @classmethod
    def create(cls, store: JobStore, engine: Callable[[], Engine], name: str, content: bytes, mode: str) -> FileJob:
        languages, counts = (engine().source_language, engine().target_language), Counter[str]()
        engine().load_mode(mode or engine().default_mode)
        entries, finished = list[Entry](), 0
        for part in Job(bytes_source(name, content), *languages, counts, redraft=True):
            entries += (one for one in part.entries if one.source.text.strip())
            finished = len(part.confirmed)
            if len(entries) > MOST_ROWS:
                raise InputError(f"{name} has over {MOST_ROWS:,} segments. Split it, or use `tmgraft translate`.")
        if not entries:
            raise InputError(f"{name} has nothing that needs a translation.")
        counts["finished translations, which stay as they are"] = finished
        notes = [f"{what[0].upper()}{what[1:]}: {count:,}." for what, count in (+counts).items()]
        record = JobRecord(secrets.token_hex(8), name, "|".join(languages), mode, notes=notes)
        with store.changing():
            store.add(record, content)
            store.save(record.id, _rows(entries))
        return cls(store, record, engine)

    def engine(self, may_build: bool = False) -> Engine:
        return self._engine()

    def finished_units(self) -> Sequence[Unit]:
        return self._finished

    def keep(self, row: Row) -> str:
        """A correction replaces every translation of its source, so a plural form or a label in context is none."""
        entry = row.entries[0]
        if entry.plural or (entry.context and count_words(entry.source.text) <= LABEL_WORDS):
            return "job"
        self.engine().correct(entry.source.native(), row.texts[0].native())
        return "memory"

    def download(self, output: str = "") -> bytes:
        """Return the file with every row in its true state. The name `output` may ask for another format."""
        fields = defaultdict[object, deque[tuple[Row, int]]](deque)
        for row in self.store.rows(self.id):
            for field, entry in enumerate(row.entries):
                fields[_identity(entry)].append((row, field))
        pieces, parts = [], list(self._parts(output))
        for part in parts:
            places = [own.popleft() if (own := fields[_identity(one)]) else None for one in part.entries]
            written = [_written(*one, part) if one else (None, []) for one in places]
            pieces.append(part.filled([text for text, _ in written], [notes for _, notes in written]))
        return b"".join([parts[0].frame[0], *pieces, parts[-1].frame[1]])

    @cached_property
    def _finished(self) -> Sequence[Unit]:
        return next(self._parts()).confirmed

    def _parts(self, output: str = "") -> Iterator[Document]:
        file, (source, target) = bytes_source(self.record.name, self.store.content(self.id)), self.parser.languages
        return iter(Job(file, source, target, Counter(), output=output, redraft=True))


def _rows(entries: Sequence[Entry]) -> Iterator[Row]:
    """The forms of a plural message that stand in one entry of the file make one row."""
    messages = groupby(enumerate(entries), lambda one: (one[1].line, one[1].key) if _is_form(one[1]) else one[0])
    for number, (_, message) in enumerate(messages, start=1):
        own = [
            one._replace(translation=one.translation and with_tags_of(one.source, one.translation))
            for _, one in message
        ]
        yield Row.of(number, own, [[one.plural.category] if one.plural else [] for one in own])


def _is_form(entry: Entry) -> bool:
    return bool(entry.plural and entry.plural.plural)


def _identity(entry: Entry) -> object:
    """A job is matched to its file by content, so that it outlives a release that reads the file a little otherwise."""
    return entry.key, entry.source.text, entry.plural and entry.plural.category


def _written(row: Row, field: int, document: Document) -> tuple[Segment | None, list[str]]:
    """Return what a file gets for one field, and the notes beside it. A fuzzy translation stays as it is."""
    text = row.texts[field]
    if row.state == "fuzzy" and not any(document.frame):
        return None, []
    if not any(one.text.strip() for one in row.texts):
        return document.withheld, []
    text = with_sound_tags(row.entries[field].source, text)
    if row.state == "confirmed":
        return Confirmed(*text), []
    warnings = [(one["kind"], one["message"]) for one in row.warnings if one["field"] == field]
    if row.state != "drafted":
        return Edited(*text), notes_for(warnings, None)
    return text, notes_for(warnings, row.drafts[field]["confidence"] if document.shows_confidence else None)
