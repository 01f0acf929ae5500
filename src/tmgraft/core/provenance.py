"""All that decides what a Python file does: the modules that it imports, their data files, and the libraries.

Results and compiled kernels are keyed by this. The imports are read from the text, those inside functions too, because
importing or parsing every module would add seconds to each start. A test holds them equal to the parser's.
"""

import hashlib
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tmgraft.core.files.checksums import digest_of, files_under, sha256_of
from tmgraft.core.paths import PACKAGE, resource

IMPORT = re.compile(r"\n *+(?:import ([\w.]+)|from ([\w.]+) import (\([^)]*\)|.*))")
# The registries of modes and formats name their classes in strings.
REGISTERED = re.compile(r'"(tmgraft\.[\w.]+):\w+"')
RESOURCE = re.compile(r"""\bresource\(\s*["']([^"']+)["']""")
# The libraries that are installed under another name than they are imported by.
DISTRIBUTIONS = {"sklearn": "scikit-learn", "Stemmer": "pystemmer", "thot": "sil-thot", "yaml": "pyyaml"}

PACKAGE_FOLDER = PACKAGE.parent


class Imports(NamedTuple):
    """What one file names. `modules` are tmgraft's, or lie beside a script."""

    modules: frozenset[Path]
    libraries: frozenset[str]
    resources: frozenset[str]


def code_digest(file: Path) -> str:
    """Changes with the file, and with any module of ours that it reaches. Where they are installed plays no part."""
    return digest_of(sorted(map(_checksum, modules_reached(file))))


def provenance_digest(file: Path) -> str:
    """Changes with the code, the resources and data files that it reads, and the versions of Python and libraries."""
    modules = modules_reached(file)
    named = {resource(name) for module in modules for name in imports_of(module).resources}
    data = {path for module in modules if module.is_relative_to(PACKAGE) for path in _data_files(module.parent)}
    libraries = {library for module in modules for library in imports_of(module).libraries}
    return digest_of(
        [
            code_digest(file),
            sorted((path.name, _checksum(path)) for path in named | data if path.exists()),
            {library: _version(library) for library in libraries},
            sys.version_info[:2],
        ]
    )


def modules_reached(file: Path) -> set[Path]:
    reached, waiting = {file}, [file]
    while waiting:
        new = imports_of(waiting.pop()).modules - reached
        reached |= new
        waiting += new
    return reached


@cache
def imports_of(file: Path) -> Imports:
    text = "\n" + _content(file).decode()
    modules, libraries = set[Path](), set[str]()
    is_ours = file.parts[: len(PACKAGE.parts)] == PACKAGE.parts
    for plain, package, members in [*IMPORT.findall(text), *((name, "", "") for name in REGISTERED.findall(text))]:
        name = plain or package
        top = name.partition(".")[0]
        if top == PACKAGE.name:
            modules.update(_module_files(PACKAGE_FOLDER, name, members))
        elif not is_ours and (beside := set(_module_files(file.parent, name, members))):
            modules |= beside
        elif top not in sys.stdlib_module_names:
            libraries.add(top)
    return Imports(
        frozenset(modules), frozenset(libraries), frozenset(RESOURCE.findall(text) if "resource(" in text else ())
    )


def _module_files(root: Path, name: str, members: str) -> Iterator[Path]:
    """The module itself, and if it is a package, the members taken from it that are modules."""
    if _is_package(root, name):
        return filter(None, (_module_file(root, f"{name}.{one}") for one in ("__init__", *re.findall(r"\w+", members))))
    return filter(None, [_module_file(root, name)])


@cache
def _is_package(root: Path, name: str) -> bool:
    return root.joinpath(name.replace(".", "/")).is_dir()


@cache
def _module_file(root: Path, name: str) -> Path | None:
    path = root / f"{name.replace('.', '/')}.py"
    return path if path.is_file() else None


@cache
def _data_files(folder: Path) -> list[Path]:
    """Templates and tables that lie beside a module, or in a folder `data` there."""
    beside = (path for path in folder.iterdir() if path.is_file() and not path.name.startswith("."))
    return [path for path in (*beside, *files_under(folder / "data")) if path.suffix != ".py"]


@cache
def _content(file: Path) -> bytes:
    return file.read_bytes()


@cache
def _checksum(file: Path) -> str:
    return sha256_of(file) if file.suffix != ".py" else hashlib.sha256(_content(file)).hexdigest()


@cache
def _version(library: str) -> str | None:
    from importlib.metadata import PackageNotFoundError, version  # slow to import, and kernels do without it

    try:
        return version(DISTRIBUTIONS.get(library, library))
    except PackageNotFoundError:
        return None
