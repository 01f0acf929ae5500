import fcntl
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from builds import MEMORY, build
from hypothesis import settings
from sample_memory import DIRTY, sample_pairs, write_tmx

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")

SLOW_FIXTURES = {"built", "gnome", "server", "browser", "slurm", "t5_small", "small_engine"}
SLOW_FILES = (
    "workflow/",
    "the_workflow_builds",
    "test_kernel_cache",
    "test_released",
    "test_plugins",
    "test_properties",
    "test_hostile",
)


def pytest_collection_modifyitems(items):
    """Mark the tests that `make quick` leaves out."""
    for item in items:
        if SLOW_FIXTURES.intersection(item.fixturenames) or any(name in item.nodeid for name in SLOW_FILES):
            item.add_marker(pytest.mark.slow)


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
    with _shared_place(tmp_path_factory, "Ann's {mémoires}/first build") as folder:
        if not (folder / "results" / "report.html").exists():
            write_tmx(folder.parent / MEMORY, sample_pairs())
            build(folder, "--cores", "2")
    return folder


@pytest.fixture
def rebuilt(built, tmp_path):
    """A copy of `built` and its memory, to change and build again."""
    return shutil.copytree(built.parent, tmp_path / built.parent.name, symlinks=True) / built.name


@pytest.fixture(scope="session")
def gnome(shared, tmp_path_factory):
    """The folder of a quick build of gnome-en-de, to which `DIRTY` pairs have been added."""
    with _shared_place(tmp_path_factory, "gnome") as folder:
        if not (folder / "results" / "report.html").exists():
            dirty = write_tmx(folder.parent / "dirty.tmx", DIRTY, changed="20300101T000000Z", language="de")
            memories = [shared / "corpora" / "gnome-en-de" / "train.tmx.gz", dirty]
            quick = (
                "tuning.enabled=false",
                "held_out.dev=0",
                "held_out.test=0",
                "neural.budget=200000",
                "treebank.max_words=8",
            )
            arguments = ["--source=en", "--target=de", f"--out={folder}", *(f"--set={one}" for one in quick)]
            subprocess.run([sys.executable, "-m", "tmgraft", "build", *memories, *arguments], check=True)
    return folder


@pytest.fixture(scope="session")
def t5_small():
    """The name of a real pretrained model, if the Hugging Face hub can be reached."""
    from huggingface_hub import model_info

    try:
        return model_info("google-t5/t5-small").id
    except Exception as error:
        pytest.skip(f"the Hugging Face hub cannot be reached: {type(error).__name__}")


@contextmanager
def _shared_place(tmp_path_factory, name):
    """A folder that parallel test processes share, and hold in turn."""
    root = tmp_path_factory.getbasetemp()
    root = Path(os.environ.get("TMGRAFT_TEST_BUILD") or (root.parent if "PYTEST_XDIST_WORKER" in os.environ else root))
    (root / name).parent.mkdir(parents=True, exist_ok=True)
    with (root / f"{Path(name).name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield root / name
