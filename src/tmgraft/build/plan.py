"""The plan of a build: every variant with the keys of its stages. Making one changes nothing on the disk."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from tmgraft.build.graph import Graph
from tmgraft.build.layout import STATE, SUMMARY
from tmgraft.build.preflight import checked_variants, input_files
from tmgraft.build.variant import Variant, digest_in
from tmgraft.core.errors import SettingsError
from tmgraft.core.files.atomic import staged
from tmgraft.core.files.checksums import digest_of, sha256_of
from tmgraft.formats.arrays import load_json, save_json

SAVED_PLAN = STATE / "plan.json"


@dataclass(frozen=True)
class Plan:
    variants: list[Variant]

    @classmethod
    def make(cls, overrides: Mapping[str, Any], folder: Path, rules: Iterable[Any]) -> "Plan":
        """Plan a build in `folder`. Input files are known by their content, never by their dates."""
        checksum_of, graph = cache(sha256_of), Graph(rules)
        return cls(
            [
                Variant.make(name, settings, {str(path): checksum_of(path) for path in input_files(settings)}, graph)
                for name, settings in checked_variants(overrides, folder).items()
            ]
        )

    def save(self) -> None:
        """Leave the plan for cluster jobs, which then need not read the inputs again and cannot disagree about them."""
        with staged(SAVED_PLAN) as path:
            save_json(path, [asdict(variant) for variant in self.variants])

    @classmethod
    def load(cls) -> "Plan":
        return cls(list(map(Variant.from_json, load_json(SAVED_PLAN))))

    @cached_property
    def digest(self) -> str:
        return digest_of([(one.name, one.stages, one.settings["incremental"]) for one in self.variants])

    def stage_with(self, key: str) -> tuple[str, Variant]:
        """A key's stage, and one of the variants that share it."""
        if key not in self._by_key:
            raise SettingsError(f"The settings and code now in use do not have the key {key}. Build without that file.")
        return self._by_key[key]

    def extraction_of(self, data: str) -> Path:
        """A finished extraction that holds the segments with this digest."""
        for variant in self.variants:
            if extracted_digest(variant) == digest_in(data):
                return variant.extraction
        raise SettingsError(f"The memories now set do not have the digest {data}. Build without naming that file.")

    @cached_property
    def _by_key(self) -> dict[str, tuple[str, Variant]]:
        return {stage.key: (name, variant) for variant in self.variants for name, stage in variant.stages.items()}


def extracted_digest(variant: Variant) -> str | None:
    """The digest of a variant's segments, once its memories have been read."""
    summary = variant.extraction / SUMMARY
    return load_json(summary)["digest"] if summary.exists() else None
