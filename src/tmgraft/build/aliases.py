"""Snakemake takes braces in an input's path for wildcards, so it is given a link to such a file instead."""

from contextlib import suppress
from pathlib import Path

from tmgraft.build.layout import STATE
from tmgraft.core.files.checksums import digest_of

ALIASES = STATE / "inputs"


def alias_of(path: str) -> str:
    if "{" not in path:
        return path
    link = ALIASES / digest_of(path)
    link.parent.mkdir(parents=True, exist_ok=True)
    if link.exists() and not link.is_symlink():  # the build was copied by a tool that follows links
        link.unlink()
    with suppress(FileExistsError):
        link.symlink_to(path)
    return str(link)


def real_path(name: str) -> Path:
    path = Path(name)
    return path.readlink() if path.parent == ALIASES else path
