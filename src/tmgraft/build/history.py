"""The history of a build folder: a line of `results/history.jsonl` for each engine that it has published."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from tmgraft.build.layout import ENGINE, HISTORY, RESULTS, STATE, VARIANTS, VERDICT, stable_name
from tmgraft.core.errors import InputError
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.locks import lock
from tmgraft.core.files.sources import file_source


class Build(NamedTuple):
    """One published engine. Its paths start from the build folder, and `prune` may have deleted what they name.

    `previous` is the number of the build that was in use before it. `settings` are those that are not the defaults.
    `results` has the target of each stable name, `segments` is the memory's store, and `record` is the folder that
    says which segments it was trained and tested on.
    """

    number: int
    variant: str
    date: str
    previous: int | None
    languages: list[str]
    mode: str
    pairs: int | None
    inputs: list[dict[str, str]]
    settings: dict[str, Any]
    results: dict[str, str]
    segments: str | None = None
    record: str | None = None


class History:
    """The builds of one variant. Outside a sweep, the variant's name is empty."""

    def __init__(self, folder: Path, variant: str = "") -> None:
        self.folder, self.variant = folder, variant
        self.builds = [one for one in all_builds(folder) if one.variant == variant]

    @classmethod
    def at(cls, path: Path) -> History:
        """Open the history of a build folder, or of a variant inside it. It must have at least one build."""
        path = path.absolute()
        is_variant = path.parent.match(str(VARIANTS))
        history = cls(path.parents[len(VARIANTS.parts)], path.name) if is_variant else cls(path)
        if history.builds:
            return history
        if variants := sorted({one.variant for one in all_builds(path)}):
            names = "".join(f"\n  {path / VARIANTS / name}" for name in variants)
            raise InputError(f"{path} holds a sweep. Name one of its variants:{names}")
        if (path / RESULTS).is_dir():
            raise InputError(f"{path} has no history yet. The next 'tmgraft build' there starts one.")
        raise InputError(f"{path} holds no build. Give the folder that 'tmgraft build --out' made.")

    @property
    def in_use(self) -> Build | None:
        """Return the latest build whose engine is the one that `results/engine` leads to."""
        engine = (self.folder / stable_name(self.variant, ENGINE)).resolve()
        found = (one for one in reversed(self.builds) if (self.folder / one.results[ENGINE]).resolve() == engine)
        # The link is gone for a moment while it is replaced, and some archivers drop links.
        return next(found, self.builds[-1] if self.builds else None)

    def numbered(self, number: int) -> Build:
        for one in self.builds:
            if one.number == number:
                return one
        raise InputError(f"There is no build {number}. 'tmgraft history' lists builds 1 to {len(self.builds)}.")

    def before(self, build: Build) -> Build:
        if build.previous is None:
            raise InputError(f"Build {build.number} is the first one, so there is no earlier build.")
        return self.numbered(build.previous)

    def made(self, engine: Path) -> Build | None:
        """Return the build that made this engine, if it is the latest or the one in use. A return to it adds none."""
        known = (one for one in (*self.builds[-1:], self.in_use) if one and Path(one.results[ENGINE]) == engine)
        return next(known, None)

    def has_engine(self, build: Build) -> bool:
        return (self.folder / build.results[ENGINE]).is_dir()

    def verdict(self, build: Build) -> dict[str, Any] | None:
        """Return None if only the engine was asked for, so that the build was not scored."""
        path = self.folder / build.results.get(VERDICT, VERDICT)
        return json.loads(path.read_bytes()) if VERDICT in build.results and path.is_file() else None

    def save(self, build: Build) -> None:
        """Add a build, or replace the one that has its number."""
        with _holding(self.folder):
            builds = {(one.variant, one.number): one for one in (*all_builds(self.folder), build)}
            lines = (json.dumps(one._asdict(), ensure_ascii=False) + "\n" for one in builds.values())
            write_atomically(self.folder / HISTORY, "".join(lines).encode())
        self.builds = [one for one in builds.values() if one.variant == self.variant]


def _build_from(fields: dict[str, Any]) -> Build:
    """Raise a ValueError or a TypeError if a line is not as it was written."""
    build = Build(**{name: fields[name] for name in Build._fields if name in fields})
    if not all(isinstance(one, int) for one in (build.number, build.previous or 0, build.pairs or 0)):
        raise TypeError("a number is expected")
    datetime.fromisoformat(build.date)
    return build


def all_builds(folder: Path) -> list[Build]:
    from tmgraft.core.files.decoding import read_lines

    path, builds = folder / HISTORY, []
    for number, line in enumerate(read_lines(file_source(path)) if path.is_file() else (), start=1):
        try:
            fields = json.loads(line) if line.strip() else {}
            builds += [_build_from(fields)] if fields else []
        except ValueError, TypeError:
            raise InputError(f"{path}, line {number} is damaged. Mend or delete that line.") from None
    return builds


@contextmanager
def _holding(folder: Path) -> Iterator[None]:
    """The variants of a sweep are published side by side."""
    (folder / STATE).mkdir(parents=True, exist_ok=True)
    with (folder / STATE / "history.lock").open("a") as file:
        lock(file.fileno())
        yield
