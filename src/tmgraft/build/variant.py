"""One engine to be built: its settings, the checksums of its input files, and so the folders of its stages."""

from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from tmgraft.build.checksums import digest_of
from tmgraft.build.layout import RESULTS
from tmgraft.build.manifest import FORMAT_VERSION
from tmgraft.build.overrides import Settings, look_up
from tmgraft.build.settings import INPUT_FILE, map_paths
from tmgraft.build.stages import STAGES, lineage, settings_reaching

BASE_MARK = "-"
RELEASE = (version("tmgraft"), FORMAT_VERSION)


@dataclass(frozen=True)
class Variant:
    """`name` is empty outside a sweep. `checksums` has the SHA-256 of each input file, by its path in `settings`."""

    name: str
    settings: Settings
    checksums: dict[str, str]

    def key(self, stage: str) -> str:
        portable = map_paths(self.settings, self._identity, INPUT_FILE)
        return digest_of([RELEASE, stage, {name: look_up(portable, name) for name in settings_reaching(stage)}])

    def folder(self, stage: str, data: str) -> Path:
        """A stage's folder. In an incremental build `data` is DIGEST-BASE; the base matters from alignment on."""
        if "alignment" not in lineage(stage):
            data = digest_in(data)
        return RESULTS / stage / data / self.key(stage)

    @property
    def extraction(self) -> Path:
        """The one stage that comes before the data's digest is known."""
        return RESULTS / "extraction" / self.key("extraction")

    def folders(self, data: str) -> list[Path]:
        return [self.extraction if stage == "extraction" else self.folder(stage, data) for stage in STAGES]

    def recorded_settings(self, stage: str) -> Settings:
        """The sections that reach a stage, with input files under their bare names: the same on any machine."""
        named = map_paths(self.settings, lambda path: path.name, INPUT_FILE)
        sections = {name.partition(".")[0] for name in settings_reaching(stage)}
        return {name: value for name, value in named.items() if name in sections}

    def recorded_inputs(self) -> list[dict[str, str]]:
        return [
            self._identity(Path(path))
            for path in sorted(self.checksums, key=lambda path: (Path(path).name, self.checksums[path]))
        ]

    def _identity(self, path: Path) -> dict[str, Any]:
        return {"name": path.name, "sha256": self.checksums[str(path)]}


def digest_in(data: str) -> str:
    return data.partition(BASE_MARK)[0]


def base_in(data: str) -> str:
    """The digest of the full build on which an incremental one rests; empty for a full build."""
    return data.partition(BASE_MARK)[2]
