"""Find the memories in folders and `.zip` archives."""

import zipfile
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path, PurePath

from tmgraft.core.errors import InputError
from tmgraft.core.files.inputs import note_input
from tmgraft.core.files.sources import Source, check_expansion, file_source, suffix_of, unreadable
from tmgraft.formats.registry import all_formats

# Hidden files, and the one that Excel keeps beside a workbook while it is open.
IGNORED_PREFIXES = (".", "~$")


def expand_folders(paths: Iterable[Path]) -> list[Path]:
    """Return the paths, with each folder replaced by the memories anywhere inside it, in name order."""
    files = []
    for path in paths:
        if path.is_dir():
            inside = {str(file): file for file in sorted(path.rglob("*")) if file.is_file()}
            files += [inside[name] for name in _memories(path, inside, ".zip")]
        else:
            files.append(path)
    return files


def find_sources(paths: Iterable[Path]) -> Iterator[Source]:
    for path in expand_folders(paths):
        yield from _members(path) if path.suffix.lower() == ".zip" and path.is_file() else [file_source(path)]


def _members(path: Path) -> list[Source]:
    note_input(path)
    try:
        archive = zipfile.ZipFile(path)
    except zipfile.BadZipFile as error:
        raise unreadable(str(path), error) from None
    members = list(map(archive.getinfo, _memories(path, sorted(archive.namelist()))))
    check_expansion(str(path), path.stat().st_size, sum(member.file_size for member in members))
    return [Source(f"{path}/{m.filename}", partial(archive.open, m), m.compress_size) for m in members]


def _memories(place: Path, names: Iterable[str], *other_suffixes: str) -> list[str]:
    suffixes = sorted(suffix for one in all_formats() if one.is_memory for suffix in one.suffixes)
    visible = (name for name in names if not PurePath(name).name.startswith(IGNORED_PREFIXES))
    if found := [name for name in visible if suffix_of(name) in (*suffixes, *other_suffixes)]:
        return found
    raise InputError(f"{place} holds no memory. Expected files named {', '.join(suffixes)}.")
