"""The plan of a build: every variant, checked before any work starts."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from tmgraft.build.checksums import digest_of, sha256_of
from tmgraft.build.layout import STATE
from tmgraft.build.outputs import staged
from tmgraft.build.overrides import Settings, merge
from tmgraft.build.settings import INPUT_FILE, INSTALLATION, map_paths
from tmgraft.build.stages import STAGES
from tmgraft.build.sweep import expand_sweep
from tmgraft.build.variant import Variant, digest_in
from tmgraft.errors import InputError, SettingsError
from tmgraft.formats.arrays import load_json, save_json
from tmgraft.formats.sources import expand_folders
from tmgraft.paths import CORRECTIONS_FILE
from tmgraft.smt.moses.programs import check_programs
from tmgraft.translating.modes import OPTIONAL_MODES

SAVED_PLAN = STATE / "plan.json"
SUMMARY = "summary.json"


@dataclass(frozen=True)
class Plan:
    variants: list[Variant]

    @classmethod
    def make(cls, overrides: Mapping[str, Any], folder: Path) -> "Plan":
        """Plan a build in `folder`. Input files are known by their content, never by their dates."""
        checksum_of = cache(sha256_of)
        return cls(
            [
                Variant(name, settings, {str(path): checksum_of(path) for path in _input_files(settings)})
                for name, settings in checked_variants(overrides, folder).items()
            ]
        )

    def save(self) -> None:
        """Leave the plan for cluster jobs, which then need not read the inputs again and cannot disagree about them."""
        with staged(SAVED_PLAN) as path:
            save_json(path, [asdict(variant) for variant in self.variants])

    @classmethod
    def load(cls) -> "Plan":
        return cls([Variant(**fields) for fields in load_json(SAVED_PLAN)])

    @cached_property
    def digest(self) -> str:
        return digest_of([(one.name, one.key("reports"), one.settings["incremental"]) for one in self.variants])

    @cached_property
    def by_key(self) -> dict[str, tuple[str, Variant]]:
        """For each key, its stage and one of the variants that share it."""
        return {variant.key(stage): (stage, variant) for variant in self.variants for stage in STAGES}

    def extraction_of(self, data: str) -> Path:
        """A finished extraction that holds the segments with this digest."""
        for folder in (variant.extraction for variant in self.variants):
            if (folder / SUMMARY).exists() and load_json(folder / SUMMARY)["digest"] == digest_in(data):
                return folder
        raise SettingsError(f"The memories now set do not have the digest {data}. Build without naming that file.")


def checked_variants(overrides: Mapping[str, Any], folder: Path) -> dict[str, Settings]:
    """Each variant's full settings, with absolute paths to files that exist."""
    return {name: _checked(settings, folder) for name, settings in expand_sweep(overrides).items()}


def _checked(settings: Settings, folder: Path) -> Settings:
    for name in ("source", "target"):
        if not settings[name]:
            raise SettingsError(f"No {name} language is set. Give --{name} CODE, or '{name}' in the configuration.")
    documents = settings["documents"]
    if len(documents["source"]) != len(documents["target"]):
        raise SettingsError("'documents.source' and 'documents.target' must list as many files as each other.")
    if not settings["memories"] and not documents["source"]:
        raise SettingsError(
            "No translation memory is given. Name one, or list them as 'memories' in the configuration."
        )
    start = folder / settings["relative_to"]
    settings = map_paths(settings, lambda path: str((start / path.expanduser()).absolute()), INPUT_FILE, INSTALLATION)
    for path in _input_files(settings):
        _check_input(path, folder)
    check_programs(settings)
    if (part := OPTIONAL_MODES.get(mode := settings["translation"]["mode"])) and not settings[part]["enabled"]:
        raise SettingsError(f"translation.mode={mode} needs {part}.enabled=true.")
    if (saved := folder.absolute() / CORRECTIONS_FILE).exists():
        settings = merge(settings, {"corrections": [*settings["corrections"], str(saved)]})
    samples = ("dev", "test")
    files = {name: list(map(str, expand_folders(map(Path, settings[name])))) for name in ("memories", *samples)}
    return merge(settings, files | {f"held_out.{name}": 0 for name in samples if settings[name]})


def _input_files(settings: Settings) -> list[Path]:
    found: list[Path] = []
    map_paths(settings, found.append, INPUT_FILE)
    return found


def _check_input(path: Path, folder: Path) -> None:
    if not path.exists():
        raise InputError(f"{path} does not exist. Check the path.")
    if not path.is_file() and not path.is_dir():
        raise InputError(f"{path} is not a file. A build reads its input more than once, so save it as a file first.")
    if folder.resolve().is_relative_to(path.resolve()):
        raise SettingsError(f"The build's folder {folder} is inside its input {path}. Build somewhere else.")
