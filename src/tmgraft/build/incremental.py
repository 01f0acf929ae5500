"""Builds that keep the alignments, treebank and weights of the last full build, for the segments that it had."""

from pathlib import Path

from tmgraft.build.layout import BASES
from tmgraft.build.outputs import staged
from tmgraft.build.variant import BASE_MARK, Variant, base_in
from tmgraft.formats.arrays import load_json, save_json

REUSED = {"alignment": "aligned.parquet", "treebank": "treebank.parquet", "reordered_alignment": "aligned.parquet"}


def data_to_build(variant: Variant, digest: str) -> str:
    """The DATA part of the variant's folders: the digest, followed by the base's if the build is incremental.

    The base is always a full build, so that an engine depends on two states of the memory and not on all between.
    """
    record = _base_record(variant)
    if variant.settings["incremental"]["enabled"] and record.exists() and not _built_in_full(variant, digest):
        base = load_json(record)
        if _built_in_full(variant, base):
            return f"{digest}{BASE_MARK}{base}"
    return digest


def previous_result(variant: Variant, stage: str, data: str, name: str) -> Path | None:
    """The base's file for a stage, if the build is incremental and the base has one for these settings."""
    path = variant.folder(stage, base_in(data)) / name
    return path if base_in(data) and path.exists() else None


def earlier_corpus(variant: Variant) -> Path | None:
    """The last full build's tokenised pairs. They save time in an incremental build, and change no result."""
    record = _base_record(variant)
    if not variant.settings["incremental"]["enabled"] or not record.exists():
        return None
    path = variant.folder("tokenised", load_json(record)) / "corpus.parquet"
    return path if path.exists() else None


def remember_base(variant: Variant, digest: str) -> None:
    with staged(_base_record(variant)) as path:
        save_json(path, digest)


def changed_share(variant: Variant, data: str) -> float:
    """How much of the training text is new or gone since the full build. A corrected pair counts once."""
    from tmgraft.memory.store import read_ids  # Arrow is too slow to load for every reading of the Snakefile

    paths = (variant.folder("alignment", one) / REUSED["alignment"] for one in (base_in(data), data))
    before, now = (set(read_ids(path).tolist()) for path in paths)
    return max(len(now - before), len(before - now)) / max(len(before), 1)


def _base_record(variant: Variant) -> Path:
    return BASES / f"{variant.key('reordered_alignment')}.json"


def _built_in_full(variant: Variant, digest: str) -> bool:
    return all((variant.folder(stage, digest) / name).exists() for stage, name in REUSED.items())
