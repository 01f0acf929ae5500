"""Translators' confirmed corrections: one JSON line each, in a file beside the build's results."""

import codecs
import json
import logging
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import BinaryIO, NamedTuple

from tmgraft.core.errors import InputError
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.inputs import note_input, stamp_of
from tmgraft.core.files.locks import lock
from tmgraft.core.languages import closeness
from tmgraft.formats.json_lines import json_line
from tmgraft.formats.segment import Segment, Unit
from tmgraft.memory.ids import segment_id
from tmgraft.memory.search import Matcher
from tmgraft.text.prepare import plain_text

logger = logging.getLogger(__name__)


class Addition(NamedTuple):
    """A pair that came after the build. A correction replaces every other translation of its source."""

    id: int
    unit: Unit
    is_correction: bool


class Changes(NamedTuple):
    """What a journal has gained. If that `is_whole`, all before it is void. `indexed` is a new index to lay it over."""

    added: Sequence[Addition] = ()
    is_whole: bool = False
    indexed: Matcher | None = None


def correction(source: str, target: str) -> Addition:
    unit = Unit(Segment(source), Segment(target), datetime.now(UTC).strftime("%Y%m%dT%H%M%SZ"))
    if not plain_text(unit.source) or not plain_text(unit.target):
        raise InputError("A correction needs text in both its source and its translation.")
    return Addition(segment_id(unit), unit, True)


class CorrectionFile:
    """Several processes may share one file, and a person may edit it. No line is ever removed but by a withdrawal."""

    def __init__(self, path: Path, source: str, target: str, on_change: Callable[[], None] = lambda: None) -> None:
        self.path, self.languages, self._on_change = path, (source, target), on_change
        self._seen = b""
        self._stamp: tuple[int, int, int] | None = None
        note_input(path)

    def save(self, addition: Addition) -> None:
        """Returns once the correction is on the disk."""
        unit = addition.unit
        record = {"source": unit.source.text, "target": unit.target.text, "changed": unit.changed}
        line = json_line(record | {"languages": self.languages, "id": addition.id}) + "\n"
        with self._locked() as file:
            size = file.seek(0, os.SEEK_END)
            file.seek(max(size - 1, 0))
            data = (line if file.read(1) in (b"", b"\n") else "\n" + line).encode()
            try:
                while data:
                    data = data[os.write(file.fileno(), data) :]
            except OSError:  # a full disk must not leave half a line
                file.truncate(size)
                raise
            os.fsync(file.fileno())
        self._sync_folder()

    def withdraw(self, ids: Sequence[int]) -> None:
        """Every other line stays as it is, even one that cannot be read."""
        with self._locked():
            lines = self.path.read_bytes().splitlines(keepends=True)
            found = (self._read(line, 0, strict=False, quiet=True) for line in lines)
            write_atomically(
                self.path,
                b"".join(line for line, one in zip(lines, found, strict=True) if not one or one.id not in ids),
            )
        self._sync_folder()

    def news(self) -> Sequence[Addition]:
        """For a build, which stops at a line that it cannot read."""
        return self.changes(strict=True).added

    def wait(self) -> None:
        """A file is always up to date."""

    def changes(self, strict: bool = False) -> Changes:
        """The corrections for these languages since the last call. A running engine passes over a line that is bad."""
        if self._stamp == (stamp := stamp_of(self.path)):
            return Changes()
        data = self.path.read_bytes() if stamp else b""
        start = len(self._seen) if data.startswith(self._seen) and self._seen.endswith(b"\n") else 0
        lines = enumerate(data[start:].splitlines(), start=len(data[:start].splitlines()) + 1)
        found = [addition for number, line in lines if (addition := self._read(line, number, strict))]
        is_whole, self._seen, self._stamp = start < len(self._seen), data, stamp
        return Changes(found, is_whole)

    def _read(self, line: bytes, number: int, strict: bool, quiet: bool = False) -> Addition | None:
        """The id is worked out anew, so that a line may be edited, and a new one needs only `source` and `target`."""
        if not line.removeprefix(codecs.BOM_UTF8).strip():
            return None
        try:
            record = json.loads(line.removeprefix(codecs.BOM_UTF8).decode())
            unit = Unit(Segment(record["source"]), Segment(record["target"]), str(record.get("changed", "")))
            is_ours = all(map(closeness, record.get("languages", self.languages), self.languages, strict=False))
            if all(plain_text(side) if "<" in side.text else side.text.strip() for side in unit[:2]):
                return Addition(segment_id(unit), unit, True) if is_ours else None
        except ValueError, KeyError, TypeError, AttributeError, RecursionError:
            pass
        problem = f"{self.path}, line {number}: not a saved correction, as JSON in UTF-8. Mend or remove the line."
        if strict:
            raise InputError(problem)
        if not quiet:
            logger.warning("%s", problem)
        return None

    @contextmanager
    def _locked(self) -> Iterator[BinaryIO]:
        """The file that bears the name once the lock is had: a withdrawal may have put another in its place."""
        while True:
            with self.path.open("a+b") as file:
                lock(file.fileno())
                if self.path.exists() and os.path.samestat(os.fstat(file.fileno()), self.path.stat()):
                    yield file
                    return

    def _sync_folder(self) -> None:
        if os.name == "posix":  # Windows cannot open a folder
            folder = os.open(self.path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
        self._on_change()


def with_corrections(units: Iterable[Unit], corrections: Iterable[Addition], counts: Counter[str]) -> Iterator[Unit]:
    """The memory as the next build sees it: the latest correction of a source stands in for its other translations."""
    latest = {plain_text(addition.unit.source): addition.unit for addition in corrections}
    for unit in units:
        if latest and plain_text(unit.source) in latest:
            counts["units replaced by a correction"] += 1
        else:
            yield unit
    counts.update({"corrections added": len(latest)} if latest else {})
    yield from latest.values()
