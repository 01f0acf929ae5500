"""Give the latest results their stable names: `results/engine` and the like are links, each replaced in one step."""

import filecmp
import logging
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from tmgraft.build.incremental import changed_share, remember_base
from tmgraft.build.layout import ENGINE, PUBLISHED, RESULTS, VARIANTS
from tmgraft.build.prune import DIGESTS
from tmgraft.build.variant import Variant, base_in
from tmgraft.core.errors import TmgraftError
from tmgraft.core.files.atomic import staged
from tmgraft.core.files.checksums import files_under
from tmgraft.core.paths import CORRECTIONS_FILE
from tmgraft.formats.arrays import load_json, save_json
from tmgraft.memory.correction_copies import synchronise_corrections

logger = logging.getLogger(__name__)


class Built(NamedTuple):
    """A variant and its DATA. `corpus` is the stage and name of the file whose pairs measure a change to the memory."""

    variant: Variant
    data: str
    corpus: tuple[str, str]


def stable_name(variant: Variant, name: str) -> str:
    return str((VARIANTS / variant.name if variant.name else RESULTS) / name)


def publish(built: Sequence[Built], links: Mapping[str, str], record: Path) -> None:
    """Point the stable names at what was built, and note in `record` what is now in use."""
    for earlier in PUBLISHED.glob("*.json"):
        earlier.unlink()
    for name, target in links.items():
        _link(Path(name), Path(target))
        if Path(name).name == ENGINE:
            synchronise_corrections(Path(target).resolve())
    _remove_other_links(links, in_sweep=bool(built[0].variant.name))
    for one in built:
        if base_in(one.data):
            _advise(one)
        else:
            remember_base(one.variant, one.data)
    save_json(record, {"links": links, "folders": sorted({str(f) for one in built for f in _folders_in_use(one)})})


def withdraw_records(even_if_sound: bool) -> None:
    """Have `publish` run again, and with it whatever it lacks, if a stable name is gone or leads elsewhere."""
    for record in list(PUBLISHED.glob("*.json")):
        links = {Path(name): Path(target) for name, target in load_json(record)["links"].items()}
        for name in (name for name, target in links.items() if _is_copy_of(name, target)):
            shutil.rmtree(name) if name.is_dir() else name.unlink()
        if even_if_sound or not all(name.exists() and name.resolve() == to.resolve() for name, to in links.items()):
            record.unlink()


def _is_copy_of(name: Path, target: Path) -> bool:
    """Whether a link was turned into a copy of its target, as zip and `cp -L` do, and holds nothing else."""
    if name.is_symlink() or not name.exists():
        return False
    files = [file for file in files_under(name) if file.name != CORRECTIONS_FILE] if name.is_dir() else [name]
    originals = (target / file.relative_to(name) for file in files)
    return all(old.is_file() and filecmp.cmp(file, old, False) for file, old in zip(files, originals, strict=True))


def _link(name: Path, target: Path) -> None:
    if name.exists() and not name.is_symlink():
        raise TmgraftError(f"{name.absolute()} is in the way of the link to {target}. Move it, and build again.")
    with staged(name) as link:
        link.symlink_to(os.path.relpath(target, name.parent))


def _remove_other_links(links: Mapping[str, str], in_sweep: bool) -> None:
    """Drop the names that the last build of the same kind had and this one lacks. Their results stay."""
    for path in list(VARIANTS.glob("*/*") if in_sweep else RESULTS.iterdir()):
        if path.is_symlink() and str(path) not in links and _is_ours(path.readlink()):
            path.unlink()
            if in_sweep and not any(path.parent.iterdir()):
                path.parent.rmdir()


def _is_ours(target: Path) -> bool:
    """Whether a link leads to a variant's result. A user's own links, and the last sweep's comparison, stay."""
    return len(target.parts) > 3 and all(map(DIGESTS.fullmatch, target.parts[-3:-1]))


def _advise(built: Built) -> None:
    variant, data, (stage, name) = built
    share = changed_share(variant.folder(stage, base_in(data)) / name, variant.folder(stage, data) / name)
    is_due = share >= variant.settings["incremental"]["full_build_at"]
    advice = ": time for a full build (incremental.enabled=false)" if is_due else ""
    logger.warning("%.1f%% of the segments have changed since the last full build%s", 100 * share, advice)


def _folders_in_use(built: Built) -> Iterator[Path]:
    variant, data, (corpus_stage, _) = built
    yield from variant.folders(data)
    if base := base_in(data):
        yield from (variant.folder(name, base) for name, stage in variant.stages.items() if stage.kept)
        yield variant.folder(corpus_stage, base)
