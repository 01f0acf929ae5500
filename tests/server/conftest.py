import shutil

import pytest
import servers


@pytest.fixture(scope="session")
def serving():
    return servers.serving


@pytest.fixture(scope="session")
def copy_engine(built):
    return lambda folder: shutil.copytree(built / "results" / "engine", folder)


@pytest.fixture(scope="session")
def url(copy_engine, tmp_path_factory):
    with servers.serving(copy_engine(tmp_path_factory.mktemp("served") / "engine")) as server:
        yield server.url
