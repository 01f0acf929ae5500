"""Give the latest results their stable names: `results/engine` and the like are links, each replaced in one step."""

import logging
import os
import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path

from tmgraft.build.incremental import REUSED, changed_share, remember_base
from tmgraft.build.layout import PUBLISHED, RESULTS, VARIANTS
from tmgraft.build.manifest import open_engine
from tmgraft.build.outputs import staged
from tmgraft.build.stages import STAGES
from tmgraft.build.variant import Variant, base_in
from tmgraft.errors import EngineError, TmgraftError
from tmgraft.formats.arrays import load_json, save_json

STABLE_NAMES = {
    "treebank.parquet": "treebank",
    "lexicons": "lexicon",
    "tag_maps": "tags",
    "scores": "evaluation",
    "report.html": "reports",
    "engine": "engines",
}
# The same for each optional branch, by its section of the settings.
BRANCH_NAMES = {
    "parsed": {"parsed_treebank": "parsed"},
    "grammar": {"grammar_rules.tsv.gz": "grammar", "grammar_coverage.tsv": "grammar_coverage"},
    "patterns": {"pattern_coverage.tsv": "coverage"},
}

logger = logging.getLogger(__name__)


def links_of(variant: Variant, data: str) -> dict[str, str]:
    """Each stable name of a variant's results, and the file or folder for which it stands."""
    home, names = _home(variant), STABLE_NAMES
    for branch, own in BRANCH_NAMES.items():
        names = own | names if variant.settings[branch]["enabled"] else names
    return {str(home / name): str(variant.folder(stage, data) / name) for name, stage in names.items()}


def publish(built: list[tuple[Variant, str]], links: Mapping[str, str], record: Path) -> None:
    """Point the stable names at what was built, and note in `record` what is now in use."""
    for earlier in PUBLISHED.glob("*.json"):
        earlier.unlink()
    for name, target in links.items():
        _link(Path(name), Path(target))
    _remove_other_links(links, in_sweep=bool(built[0][0].name))
    for variant, data in built:
        if base_in(data):
            _advise(variant, data)
        else:
            remember_base(variant, data)
    save_json(record, {"links": links, "folders": sorted({str(f) for one in built for f in _folders_in_use(*one)})})


def withdraw_if_broken(record: Path) -> None:
    """Have the build mend a stable name that is gone, or an engine that was damaged since it was published."""
    if not record.exists():
        return
    links = {Path(name): Path(target) for name, target in load_json(record)["links"].items()}
    for engine in (target for name, target in links.items() if name.name == "engine" and target.exists()):
        if not _is_sound(engine):
            shutil.rmtree(engine)
    if not all(name.exists() and name.resolve() == target.resolve() for name, target in links.items()):
        record.unlink()


def _is_sound(engine: Path) -> bool:
    try:
        open_engine(engine)
    except EngineError:
        return False
    return True


def _home(variant: Variant) -> Path:
    return VARIANTS / variant.name if variant.name else RESULTS


def _link(name: Path, target: Path) -> None:
    if name.exists() and not name.is_symlink():
        raise TmgraftError(f"{name.absolute()} is in the way of the link to {target}. Move it, and build again.")
    with staged(name) as link:
        link.symlink_to(os.path.relpath(target, name.parent))


def _remove_other_links(links: Mapping[str, str], in_sweep: bool) -> None:
    """Drop the names that the last build of the same kind had and this one lacks. Their results stay."""
    for path in list(VARIANTS.glob("*/*") if in_sweep else RESULTS.iterdir()):
        if path.is_symlink() and str(path) not in links and path.readlink().parts[0] in ("..", *STAGES):
            path.unlink()
            if in_sweep and not any(path.parent.iterdir()):
                path.parent.rmdir()


def _advise(variant: Variant, data: str) -> None:
    share, limit = changed_share(variant, data), variant.settings["incremental"]["full_build_at"]
    advice = ": time for a full build (incremental.enabled=false)" if share >= limit else ""
    logger.warning("%.1f%% of the segments have changed since the last full build%s", 100 * share, advice)


def _folders_in_use(variant: Variant, data: str) -> Iterator[Path]:
    yield from variant.folders(data)
    if base := base_in(data):
        yield from (
            variant.folder(stage, base) for stage in (*REUSED, "tokenised", "text", "reordered_phrases", "tuning")
        )
