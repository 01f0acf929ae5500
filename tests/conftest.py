import fcntl
import os
import shutil
from pathlib import Path

import pytest
from builds import MEMORY, build
from hypothesis import settings
from sample_memory import sample_pairs, write_tmx

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of reference data beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "reference").is_dir():
        pytest.skip("the reference data folder ../shared is absent")
    return folder


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The folder of one whole build of `sample_memory`, with the optional branches on. Copy it before changing it.

    Parallel test processes share the build. TMGRAFT_TEST_BUILD names a place to keep it between test runs.
    """
    root = tmp_path_factory.getbasetemp()
    root = Path(os.environ.get("TMGRAFT_TEST_BUILD") or (root.parent if "PYTEST_XDIST_WORKER" in os.environ else root))
    folder = root / "Ann's {mémoires}" / "first build"
    folder.parent.mkdir(parents=True, exist_ok=True)
    with (root / "build.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "results" / "report.html").exists():
            write_tmx(folder.parent / MEMORY, sample_pairs())
            build(folder, "--cores", "2")
    return folder


@pytest.fixture
def rebuilt(built, tmp_path):
    """A copy of `built` and its memory, to change and build again."""
    return shutil.copytree(built.parent, tmp_path / built.parent.name, symlinks=True) / built.name
