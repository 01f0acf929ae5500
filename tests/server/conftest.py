import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest


@contextmanager
def _serving(folder, *arguments, key=""):
    """A real `tmgraft serve` on a free loopback port. The process gets a `url`."""
    command = [sys.executable, "-m", "tmgraft", "serve", str(folder), "--port", "0", *arguments]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, env=os.environ | {"TMGRAFT_API_KEY": key}
    ) as server:
        try:
            line = server.stderr.readline()
            assert line.startswith("Serving on "), line + server.stderr.read()
            server.url = line.split()[-1]
            yield server
        finally:
            server.kill()


@pytest.fixture(scope="session")
def serving():
    return _serving


@pytest.fixture(scope="session")
def copy_engine(built):
    return lambda folder: shutil.copytree(built / "results" / "engine", folder)


@pytest.fixture(scope="session")
def url(copy_engine, tmp_path_factory):
    with _serving(copy_engine(tmp_path_factory.mktemp("served") / "engine")) as server:
        yield server.url
