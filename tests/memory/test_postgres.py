"""Against a real PostgreSQL server on loopback."""

import os
import shutil
import socket
import subprocess
import tempfile
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

import pytest
from builds import MEMORY

from tmgraft import Engine
from tmgraft.cli.main import main
from tmgraft.core.errors import StoreError
from tmgraft.formats.bilingual.memories import read_memories
from tmgraft.formats.segment import Segment, Unit
from tmgraft.memory.index import build_index
from tmgraft.memory.postgres import URL_VARIABLE, PostgresStore
from tmgraft.memory.search import Memory
from tmgraft.memory.store import read_ids

pytestmark = pytest.mark.xdist_group("postgres")
PASSWORD = "not-for-logs"
LANGUAGES = ["--source", "en", "--target", "fr"]


class Server:
    def __init__(self, programs, folder):
        self.programs, self.folder = programs, folder
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.url = f"postgresql://tester:{PASSWORD}@127.0.0.1:{self.port}/postgres"
        (folder / "password").write_text(PASSWORD)
        self.run("initdb", "--no-sync", "-E", "UTF8", "--locale=C", "-U", "tester", "-A", "md5", "--pwfile=password")

    def run(self, program, *arguments):
        user = "postgres" if os.geteuid() == 0 else None  # the server refuses to run as root
        command = [self.programs / program, "-D", "data", *arguments]
        subprocess.run(command, cwd=self.folder, user=user, check=True, stdout=subprocess.DEVNULL)

    def start(self):
        self.run("pg_ctl", "-w", "-l", "log", "-o", f"-h 127.0.0.1 -p {self.port} -k ''", "start")

    def stop(self):
        self.run("pg_ctl", "-w", "-m", "fast", "stop")

    @contextmanager
    def down(self):
        self.stop()
        try:
            yield
        finally:
            self.start()


@pytest.fixture(scope="module")
def server():
    found = shutil.which("initdb") or next(Path("/usr/lib/postgresql").glob("*/bin/initdb"), None)
    if not found:
        pytest.skip("PostgreSQL's server programs are not installed")
    with tempfile.TemporaryDirectory() as folder:
        if os.geteuid() == 0:
            shutil.chown(folder, "postgres")
        running = Server(Path(found).resolve().parent, Path(folder))
        running.start()
        yield running
        running.stop()


@pytest.fixture
def database(server, monkeypatch):
    import psycopg

    with psycopg.connect(server.url, autocommit=True) as connection:
        connection.execute("DROP TABLE IF EXISTS tmgraft_segments")
    monkeypatch.setenv(URL_VARIABLE, server.url)
    return server


def test_a_team_loads_matches_corrects_and_exports(database, built, tmp_path):
    for _ in range(2):
        assert main(["store", "load", str(built.parent / MEMORY), *LANGUAGES]) == 0
    first, second = Engine.load(built, database=True), Engine.load(built, database=True)
    assert second.translate(["Open the file"])[0].translation == "Ouvrir le fichier"
    awkward = "Ouvrez'); DROP TABLE tmgraft_segments; -- é"
    first.correct("Open the file", awkward)
    assert second.translate(["Open the file"])[0].translation == awkward
    assert main(["store", "export", str(tmp_path / "all.tmx"), *LANGUAGES]) == 0
    before, after = (
        {(unit.source.native(), unit.target.native()) for unit in read_memories([path], "en", "fr", Counter())}
        for path in (built.parent / MEMORY, tmp_path / "all.tmx")
    )
    assert (before - after, after - before) == ({("Open the file", "Ouvrir le fichier")}, {("Open the file", awkward)})


def test_contexts_are_kept_and_exported(database, tmp_path):
    store = PostgresStore("en", "fr")
    store.load([Unit(Segment("Draft"), Segment("Brouillon"))] * 3)
    assert store.memory().matches(Segment("Draft"), 1, 100, frozenset(), "ship")[0].target.text == "Brouillon"
    for _ in range(2):
        store.load(Unit(Segment("Draft"), Segment("Tirant"), context=name) for name in ("ship", "boat's"))
    found = [store.memory().matches(Segment("Draft"), 1, 100, frozenset(), name)[0] for name in ("boat's", "mail")]
    assert [match.target.text for match in found] == ["Tirant", "Brouillon"]
    store.export(tmp_path / "all.tmx")
    exported = read_memories([tmp_path / "all.tmx"], "en", "fr", Counter())
    assert sorted(unit.context for unit in exported) == ["", "", "", "boat's", "ship"]


@pytest.mark.parametrize(("code", "key"), [("sr@latin", "sr"), ("zh_CHS", "zh-chs"), ("deu-AT", "de-at")])
def test_rows_stay_under_the_key_that_format_1_gave_them(database, code, key):
    import psycopg

    PostgresStore("en", code).load([Unit(Segment("a"), Segment("b"))])
    with psycopg.connect(database.url) as connection:
        assert connection.execute("SELECT languages FROM tmgraft_segments").fetchall() == [(f"en {key}",)]


def test_a_build_reads_the_database_and_never_records_its_address(database, built, tmp_path):
    assert main(["store", "load", str(built.parent / MEMORY), *LANGUAGES]) == 0
    assert main(["build", "--database", *LANGUAGES, "--out", str(tmp_path), "--", "--until", "extract"]) == 0
    stores = (next(folder.glob("results/extraction/*/segments.parquet")) for folder in (tmp_path, built))
    assert read_ids(next(stores)).tolist() == read_ids(next(stores)).tolist()
    assert not [path for path in tmp_path.rglob("*") if path.is_file() and PASSWORD.encode() in path.read_bytes()]


def test_both_stores_give_the_same_best_scores(database, shared, tmp_path):
    corpus = shared / "corpora" / "calc-en-fr"
    train, test = (list(read_memories([corpus / f"{n}.tmx.gz"], "en", "fr", Counter())) for n in ("train", "test"))
    build_index(enumerate(train), tmp_path)
    PostgresStore("en", "fr").load(train)
    embedded, shared_store = (
        [memory.matches(unit.source, 1, 0, frozenset())[0].score for unit in test]
        for memory in (Memory.load(tmp_path), PostgresStore("en", "fr").memory())
    )
    assert embedded == shared_store
    assert embedded == pytest.approx([float(line) for line in (corpus / "test.fms").read_text().split()], abs=0.06)


def test_a_database_that_is_down_is_a_clear_error_and_is_found_again(database, capsys):
    store = PostgresStore("en", "fr")
    with database.down():
        with pytest.raises(StoreError, match="down or cannot be reached"):
            store.news()
        assert main(["store", "export", "unused.tmx", *LANGUAGES]) == 1
    assert "down or cannot be reached" in capsys.readouterr().err
    assert store.news() == []


@pytest.mark.parametrize(
    ("change", "message"), [((PASSWORD, PASSWORD + "x"), "refused"), (("postgresql:", "x"), "not a connection URL")]
)
def test_errors_never_quote_the_url(database, monkeypatch, change, message):
    monkeypatch.setenv(URL_VARIABLE, database.url.replace(*change))
    with pytest.raises(StoreError, match=message) as caught:
        PostgresStore("en", "fr")
    assert PASSWORD not in str(caught.value)
