"""The plan of a build: every variant with its memory's digest and the keys of its stages. It changes no result."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import cache, cached_property, reduce
from pathlib import Path
from typing import Any

from tmgraft.build.graph import Graph
from tmgraft.build.history import History
from tmgraft.build.incremental import data_to_build
from tmgraft.build.layout import CORRECTION_COPIES, ENGINE, ENGINES, SEGMENTS, STATE, SUMMARY, SURVEYS
from tmgraft.build.preflight import checked_variants, input_files
from tmgraft.build.publish import earlier_release
from tmgraft.build.variant import Variant, digest_in
from tmgraft.core.errors import InputError, SettingsError
from tmgraft.core.files.atomic import staged
from tmgraft.core.files.checksums import digest_of, sha256_of
from tmgraft.formats.arrays import load_json, save_json

SAVED_PLAN = STATE / "plan.json"


@dataclass(frozen=True)
class Plan:
    variants: list[Variant]

    @classmethod
    def make(
        cls,
        overrides: Mapping[str, Any],
        folder: Path,
        rules: Iterable[Any],
        uses_conda: bool = False,
        runs_here: bool = False,
    ) -> Plan:
        """Plan a build in `folder`. Input files are known by their content, never by their dates.

        If the build `runs_here`, and not on a cluster, a new memory is stored as it is read.
        """
        checksum_of, copy_of = cache(sha256_of), cache(_copy_of)
        graph, variants = Graph(rules, uses_conda), []
        for name, settings in checked_variants(overrides, folder).items():
            copies = {copy_of(Path(path)): path for path in settings["corrections"]}
            settings = settings | {"corrections": list(copies)}
            checksums = {str(path): checksum_of(path) for path in input_files(settings)}
            variant = _with_data(Variant.make(name, settings, checksums, graph), copies, runs_here)
            variants.append(_with_history(variant, graph))
        return cls(variants)

    def save(self) -> None:
        """Leave the plan for cluster jobs, which then need not read the inputs again and cannot disagree about them."""
        with staged(SAVED_PLAN) as path:
            save_json(path, [asdict(variant) for variant in self.variants])

    @classmethod
    def load(cls) -> Plan:
        return cls(list(map(Variant.from_json, load_json(SAVED_PLAN))))

    def stage_with(self, key: str) -> tuple[str, Variant]:
        """Return a key's stage, and one of the variants that share it."""
        if key not in self._by_key:
            raise SettingsError(f"The settings and code now in use do not have the key {key}. Build without that file.")
        return self._by_key[key]

    def variant_with(self, data: str) -> Variant:
        """Return a variant whose segments have this digest."""
        for variant in self.variants:
            if digest_in(variant.data) == digest_in(data):
                return variant
        raise SettingsError(f"The memories now set do not have the digest {data}. Build without naming that file.")

    @cached_property
    def _by_key(self) -> dict[str, tuple[str, Variant]]:
        return {stage.key: (name, variant) for variant in self.variants for name, stage in variant.stages.items()}


def _copy_of(corrections: Path) -> str:
    """A server may save a correction while the build runs, so the build reads the file as it is now."""
    content = corrections.read_bytes()
    copy = (CORRECTION_COPIES / digest_of(hashlib.sha256(content).hexdigest()) / corrections.name).absolute()
    if not copy.exists():
        with staged(copy) as path:
            path.write_bytes(content)
    return str(copy)


def _with_data(variant: Variant, originals: Mapping[str, str], stores: bool) -> Variant:
    """The segments name the folders and set the number of shards, so a memory that is new is read here once.

    A checkpoint would spare that reading, but `--dry-run`, `--dag` and `--until` would then see no job after it.
    """
    summary, survey = variant.extraction / SUMMARY, SURVEYS / f"{variant.extraction.name}.json"
    if not summary.exists() and not survey.exists():
        from tmgraft.build.extraction import survey_inputs

        try:
            with staged(survey) as path:
                save_json(path, survey_inputs(variant.settings, survey.with_suffix("") if stores else None))
        except InputError as error:
            raise InputError(reduce(lambda text, one: text.replace(*one), originals.items(), str(error))) from None
    found = load_json(summary if summary.exists() else survey)
    data, store = data_to_build(variant, found["digest"]), _store_of(variant.extraction, found["digest"])
    return replace(variant, data=data, pairs=found["pairs"], store=str(store))


def _store_of(extraction: Path, digest: str) -> Path:
    """Prefer an earlier export of the same segments to one that has still to be read, or every stage would run again.

    Its path takes a detour that no rule's output matches, so that Snakemake takes it as given.
    """
    if not (extraction / SUMMARY).exists():
        for summary in sorted(extraction.parent.glob(f"*/{SUMMARY}")):
            if load_json(summary)["digest"] == digest and summary.with_name(SEGMENTS).exists():
                return summary.parent / ".." / summary.parent.name / SEGMENTS
    return extraction / SEGMENTS


def _with_history(variant: Variant, graph: Graph) -> Variant:
    history = History(Path(), variant.name)
    if not history.builds and (released := earlier_release(variant.name)):
        history.builds = [released]
    own, in_use = history.made(variant.folder(ENGINES, variant.data) / ENGINE), history.in_use
    earlier = [one._asdict() for one in history.builds if not own or one.number < own.number]
    previous = own.previous if own else in_use.number if in_use else None
    return replace(variant, earlier=earlier, previous=previous).keyed_by(graph)
