"""Translators' confirmed corrections: one JSON line each, in a file beside the build's results."""

import fcntl
import json
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from tmgraft.core.errors import InputError
from tmgraft.core.languages import closeness
from tmgraft.core.paths import CORRECTIONS_FILE
from tmgraft.formats.json_lines import json_line
from tmgraft.formats.segment import Segment, Unit
from tmgraft.text.prepare import plain_text


class Addition(NamedTuple):
    """A pair that came after the build. A correction replaces every other translation of its source."""

    id: int
    unit: Unit
    is_correction: bool


def correction(source: str, target: str) -> Addition:
    from tmgraft.memory.store import segment_id  # Parquet support is slow to import, and translating never needs it

    unit = Unit(Segment(source), Segment(target), datetime.now(UTC).strftime("%Y%m%dT%H%M%SZ"))
    if not plain_text(unit.source) or not plain_text(unit.target):
        raise InputError("A correction needs text in both its source and its translation.")
    return Addition(segment_id(unit), unit, True)


def corrections_path(engine_folder: Path) -> Path:
    """In the folder of the build that made an engine, or in the engine's own once it has been copied away."""
    is_in_build = engine_folder.match("results/engines/*/*/engine")
    return (engine_folder.parents[4] if is_in_build else engine_folder) / CORRECTIONS_FILE


class CorrectionFile:
    """Several processes may share one file. A last line without its end was never acknowledged, and is ignored."""

    def __init__(self, path: Path, source: str, target: str) -> None:
        self.path, self.languages = path, (source, target)
        self._position = self._line = 0

    def save(self, addition: Addition) -> None:
        """Returns once the correction is on the disk."""
        unit = addition.unit
        record = {"source": unit.source.text, "target": unit.target.text, "changed": unit.changed}
        line = json_line(record | {"languages": self.languages, "id": addition.id}) + "\n"
        with self.path.open("a+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            if file.seek(0, os.SEEK_END) and os.pread(file.fileno(), 1, file.tell() - 1) != b"\n":
                file.truncate(self.path.read_bytes().rfind(b"\n") + 1)
            file.write(line.encode())
            file.flush()
            os.fsync(file.fileno())
        folder = os.open(self.path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)

    def news(self) -> list[Addition]:
        """The corrections for these languages that were saved since the last call."""
        if not self.path.exists() or self.path.stat().st_size <= self._position:
            return []
        with self.path.open("rb") as file:
            file.seek(self._position)
            lines = file.read().split(b"\n")[:-1]
        found = [self._read(line, self._line + number) for number, line in enumerate(lines, start=1) if line.strip()]
        self._position += sum(len(line) + 1 for line in lines)
        self._line += len(lines)
        return [addition for addition in found if addition]

    def _read(self, line: bytes, number: int) -> Addition | None:
        try:
            record = json.loads(line)
            unit = Unit(Segment(record["source"]), Segment(record["target"]), record["changed"])
            is_ours = all(map(closeness, record["languages"], self.languages))
            return Addition(record["id"], unit, True) if is_ours else None
        except (ValueError, KeyError, TypeError):
            raise InputError(f"{self.path}, line {number}: not a saved correction. Mend or remove the line.") from None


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
