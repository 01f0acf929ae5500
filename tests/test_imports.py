import ast
import re
import subprocess
import sys

import pytest

from tmgraft.core.paths import PACKAGE, project_root
from tmgraft.core.provenance import imports_of
from tmgraft.modes.registry import MODES

# A package may import only from those after it.
ORDER = (
    *(
        "cli",
        "server",
        "review",
        "project",
        "build",
        "evaluation",
        "engine",
        "modes",
        "drafting",
        "adaptation",
        "transducers",
        "checks",
    ),
    *("nmt", "treebank", "smt", "memory", "text", "formats", "settings", "core"),
)
# These hold no code: they are the entry point, and import paths that users were promised.
FRONT = {"__init__", "__main__", "errors", "translation", "translating"}
MODULES = sorted(path for path in PACKAGE.rglob("*.py") if "pipeline" not in path.relative_to(PACKAGE).parts)


def name_of(path):
    return path.relative_to(PACKAGE).with_suffix("").parts


def imported(path):
    """The modules of ours that the parser finds in a file, those inside functions and registries too."""
    names = []
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Constant) and re.fullmatch(r"tmgraft[\w.]+:\w+", str(node.value)):
            names.append(node.value.partition(":")[0])
    paths = [PACKAGE.parent.joinpath(*name.split(".")) for name in names if name.partition(".")[0] == "tmgraft"]
    return {file for path in paths for file in (path.with_suffix(".py"), path / "__init__.py") if file.is_file()}


def edges():
    return [(name_of(path), name_of(other)) for path in MODULES for other in imported(path)]


def test_imports_point_down_the_list():
    assert {name_of(path)[0] for path in MODULES} == {*ORDER, *FRONT}
    rank = dict.fromkeys(FRONT, -1) | {name: number for number, name in enumerate(ORDER)}
    assert [(one, other) for one, other in edges() if rank[one[0]] > rank[other[0]]] == []


def test_the_modes_package_holds_only_modes_and_none_imports_another():
    assert {name[1] for name in map(name_of, MODULES) if name[0] == "modes"} == {*MODES, "registry", "__init__"}
    inner = [(one, other) for one, other in edges() if one[0] == other[0] == "modes" and one[1] != "registry"]
    assert len(inner) > 30
    assert [(one, other) for one, other in inner if other[1] in MODES and one[1] != other[1]] == []


@pytest.mark.parametrize("folder", [PACKAGE, project_root() / "workflow" / "scripts"])
def test_the_imports_that_keys_rest_on_are_the_parsers(folder):
    for path in folder.rglob("*.py"):
        assert imports_of(path).modules == imported(path), path


def test_a_packages_own_file_holds_no_code_that_keys_would_miss():
    lazy = {PACKAGE / "__init__.py", PACKAGE / "engine" / "__init__.py"}
    registries = imports_of(PACKAGE / "formats" / "registry.py").modules  # keys do rest on these
    for path in set(PACKAGE.rglob("__init__.py")) - lazy - registries:
        assert len(ast.parse(path.read_text(encoding="utf-8")).body) == 1, path


def test_translating_imports_nothing_heavy_and_nothing_of_the_build(built):
    script = "import sys, tmgraft; tmgraft.Engine.load(sys.argv[1]).translate(['Open it']); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script, built], capture_output=True, text=True, check=True).stdout
    unwanted = {"pandas", "pyarrow", "sklearn", "matplotlib", "snakemake", "sacremoses", "tmgraft.build"}
    assert not unwanted & set(modules.split())
