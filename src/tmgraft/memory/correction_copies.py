"""Keep a build's corrections in its engine folder too, so that any copy of that folder has them.

The file in the build's own folder is the original, since it outlives every engine. The engine's is a hard link to it,
or a copy where the file system has none. Unlike a symbolic link, either survives every way of copying a folder.
"""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from tmgraft.core.files.atomic import staged, write_atomically
from tmgraft.core.paths import CORRECTIONS_FILE

# Where a build keeps engines. The last two are links, unless the build was copied by a tool that follows links.
PLACES = ("results/engines/*/*/engine", "results/variants/*/engine", "results/engine")
# This file says that the corrections beside it are only a copy, and holds the path of the original.
COPY_MARK = ".corrections-copied"


def corrections_path(engine: Path) -> Path:
    """Return the file in the build that made an engine, or the engine's own once it has been copied out of that."""
    for place in filter(engine.match, PLACES):
        if ((build := engine.parents[place.count("/")]) / "results" / "engines").is_dir():
            return build / CORRECTIONS_FILE
    return engine / CORRECTIONS_FILE


def synchronise_corrections(engine: Path) -> None:
    """Bring the engine folder's copy up to date. Corrections that are only there go to the build's file first."""
    original, copy, mark = corrections_path(engine), engine / CORRECTIONS_FILE, engine / COPY_MARK
    with suppress(OSError):  # a build that cannot be written still translates
        if copy.exists() and original.exists() and copy.samefile(original):
            return
        is_moved = mark.exists() and mark.read_bytes() != bytes(original)
        if copy.exists() and (not mark.exists() or (is_moved and not original.exists())):
            with original.open("ab") as file:
                file.write(b"\n" * bool(file.tell()) + copy.read_bytes())
        if not original.exists():
            copy.unlink(missing_ok=True)
            return
        write_atomically(mark, bytes(original))
        with staged(copy) as new:
            try:
                os.link(original.resolve(), new)
            except OSError:
                shutil.copyfile(original, new)
