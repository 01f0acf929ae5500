"""One engine to be built: its settings, the checksums of its input files, and so the folders of its stages."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from tmgraft.build.declarations import Kept
from tmgraft.build.graph import LANGUAGES, Graph, Stage
from tmgraft.build.layout import APART_FROM_MEMORY, EXTRACTION, RESULTS
from tmgraft.core.files.checksums import DIGEST_LENGTH
from tmgraft.settings.loading import INPUT_FILE, map_paths
from tmgraft.settings.overrides import Settings, look_up, merge

BASE_MARK, NO_DATA = "-", "0" * DIGEST_LENGTH


@dataclass(frozen=True)
class Variant:
    """`name` is empty outside a sweep. `checksums` has the SHA-256 of each input file, by its path in `settings`.

    `data` is the {data} of its folders, `pairs` the size of its memory, and `store` the file with its segments.
    `earlier` has the builds that came before it in this folder, of which the one with the number `previous` was in use.
    """

    name: str
    settings: Settings
    checksums: dict[str, str]
    stages: dict[str, Stage]
    data: str = ""
    pairs: int = 0
    store: str = ""
    earlier: list[dict[str, Any]] = field(default_factory=list)
    previous: int | None = None

    @classmethod
    def make(cls, name: str, settings: Settings, checksums: dict[str, str], graph: Graph) -> Variant:
        return cls(name, settings, checksums, {}).keyed_by(graph)

    def keyed_by(self, graph: Graph) -> Variant:
        portable = map_paths(self.settings, lambda path: [path.name, self.checksums[str(path)]], INPUT_FILE)
        return replace(self, stages=graph.stages(portable, [self.earlier, self.previous]))

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> Variant:
        stages = {
            name: Stage(key, follows_base, [Kept(*one) for one in kept])
            for name, (key, follows_base, kept) in fields["stages"].items()
        }
        return replace(cls(**fields), stages=stages)

    def folder(self, stage: str, data: str) -> Path:
        """A stage's folder. In an incremental build `data` is DIGEST-BASE."""
        if stage == EXTRACTION:
            return self.extraction
        key, follows_base, _ = self.stages[stage]
        if stage in APART_FROM_MEMORY:
            return RESULTS / stage / NO_DATA / key
        return RESULTS / stage / (data if follows_base else digest_in(data)) / key

    @property
    def extraction(self) -> Path:
        """The one stage that comes before the data's digest is known."""
        return RESULTS / EXTRACTION / self.stages[EXTRACTION].key

    def folders(self, data: str) -> list[Path]:
        return [self.folder(stage, data) for stage in self.stages]

    def portable_settings(self, names: Iterable[str]) -> Settings:
        """The languages and these settings, with input files under their bare names: the same on any machine."""
        named = map_paths(self.settings, lambda path: path.name, INPUT_FILE)
        return merge({}, {name: look_up(named, name) for name in (*LANGUAGES, *names)})

    def recorded_inputs(self) -> list[dict[str, str]]:
        files = sorted((Path(path).name, checksum) for path, checksum in self.checksums.items())
        return [{"name": name, "sha256": checksum} for name, checksum in files]


def digest_in(data: str) -> str:
    return data.partition(BASE_MARK)[0]


def base_in(data: str) -> str:
    """The digest of the full build on which an incremental one rests; empty for a full build."""
    return data.partition(BASE_MARK)[2]
