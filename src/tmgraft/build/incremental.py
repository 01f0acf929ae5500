"""Builds that keep the alignments, treebank and weights of the last full build, for the segments that it had."""

from pathlib import Path

import numpy as np

from tmgraft.build.layout import BASES, RESULTS
from tmgraft.build.variant import BASE_MARK, Variant
from tmgraft.core.arrays import Array
from tmgraft.core.files.atomic import staged
from tmgraft.core.files.checksums import digest_of
from tmgraft.formats.arrays import load_json, save_json


def data_to_build(variant: Variant, digest: str) -> str:
    """The DATA part of the variant's folders: the digest, followed by the base's if the build is incremental.

    The base is always a full build, so that an engine depends on two states of the memory and not on all between.
    """
    base = _last_full_build(variant)
    if base and not _built_in_full(variant, digest) and _built_in_full(variant, base):
        return f"{digest}{BASE_MARK}{base}"
    return digest


def _last_full_build(variant: Variant) -> str:
    """Its digest; empty if there is none, or builds are not to be incremental."""
    record = _base_record(variant)
    return load_json(record) if variant.settings["incremental"]["enabled"] and record.exists() else ""


def input_from_base(variant: Variant, stage: str, base: str, name: str) -> str | list[str]:
    """A file of the full build `base` as a rule's input, or no input if there is no such file.

    The memory from which it was made is gone, so its path takes a detour that no rule's output matches. Snakemake then
    takes it as given, even when it is told to run every rule.
    """
    path = variant.folder(stage, base) / name
    return str(BASES / ".." / path.relative_to(RESULTS)) if base and path.exists() else []


def remember_base(variant: Variant, digest: str) -> None:
    with staged(_base_record(variant)) as path:
        save_json(path, digest)


def changed_share(before: Path, now: Path) -> float:
    """How much of a corpus is new or gone. A corrected pair counts once."""
    from tmgraft.memory.store import read_ids  # Arrow is too slow to load for every reading of the Snakefile

    return share_changed(read_ids(before), read_ids(now))


def share_changed(old: Array, new: Array) -> float:
    return (max(len(old), len(new)) - len(np.intersect1d(old, new, assume_unique=True))) / max(len(old), 1)


def _essentials(variant: Variant) -> list[tuple[str, str]]:
    return sorted((name, kept.name) for name, stage in variant.stages.items() for kept in stage.kept if kept.essential)


def _base_record(variant: Variant) -> Path:
    return BASES / f"{digest_of([variant.stages[stage].key for stage, _ in _essentials(variant)])}.json"


def _built_in_full(variant: Variant, digest: str) -> bool:
    return all((variant.folder(stage, digest) / name).exists() for stage, name in _essentials(variant))
