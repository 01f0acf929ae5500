"""The faults that users have met, each tried in every mode that it can concern."""

import json
import shutil
import subprocess
import sys
from collections import Counter
from typing import NamedTuple

import pytest
from conftest import _shared_place

from tmgraft import Engine
from tmgraft.build.assemble import write_manifest
from tmgraft.core.files.sources import bytes_source, file_source
from tmgraft.engine.jobs import JobRunner
from tmgraft.formats.jobs import Job
from tmgraft.settings.loading import load_settings

MODES = ("hybrid", "nmt")
SMALL = ("tuning.enabled=false", "held_out.dev=0", "held_out.test=0", "neural.enabled=false")


class Filled(NamedTuple):
    """The translations of a job's entries, and the file that holds them."""

    results: list
    data: bytes

    @property
    def texts(self):
        return [one.translation for one in self.results]

    @property
    def kinds(self):
        return [{warning.kind for warning in one.warnings} for one in self.results]


@pytest.fixture(scope="session", params=MODES)
def mode(request):
    return request.param


@pytest.fixture(scope="session")
def cases(shared):
    return shared / "formats" / "open-cases"


@pytest.fixture(scope="session")
def for_mode(mode, request, tmp_path_factory):
    """For mode nmt, add t5-small as it was published to a copy of a build's engine, which spares a second build."""

    def folder_of(build):
        if mode != "nmt":
            return build
        from tmgraft.nmt.convert import convert_model
        from tmgraft.nmt.fetch import fetch_model

        engine = Engine.load(build)
        with _shared_place(tmp_path_factory, f"t5-{engine.target_language}") as folder:
            if not (folder / "engine").exists():
                fetch_model(request.getfixturevalue("t5_small"), None, "en", engine.target_language, folder / "model")
                copy = shutil.copytree(engine.folder, folder / "engine", ignore=shutil.ignore_patterns("manifest.json"))
                convert_model(folder / "model", copy / "nmt")
                write_manifest(copy, load_settings({}) | engine.settings, [], "")
        return folder

    return folder_of


@pytest.fixture(scope="session")
def german(gnome, for_mode):
    return Engine.load(for_mode(gnome))


@pytest.fixture(scope="session")
def french(built, for_mode):
    return Engine.load(for_mode(built))


@pytest.fixture(scope="session")
def small_engine(tmp_path_factory):
    """Build an engine from a few pairs or files, once for each name."""

    def engine(name, language, *files, pairs=()):
        with _shared_place(tmp_path_factory, f"small-{name}") as folder:
            if not (folder / "results" / "report.html").exists():
                table = folder.with_suffix(".tsv")
                table.write_text("".join(f"{a}\t{b}\n" for a, b in [("en", language), *pairs]), encoding="utf-8")
                arguments = [
                    "--source=en",
                    f"--target={language}",
                    f"--out={folder}",
                    *(f"--set={one}" for one in SMALL),
                ]
                memories = [*files, *[table] * bool(pairs)]
                subprocess.run(
                    [sys.executable, "-m", "tmgraft", "build", *memories, *arguments, "--cores=1"], check=True
                )
        return Engine.load(folder)

    return engine


@pytest.fixture(scope="session")
def fill(mode):
    """Run a job as the command does. It is a file's path, or a file's name and its text."""

    def filled(engine, file, text=None, glossary=None):
        if mode not in engine.modes:
            pytest.skip("this engine has no pretrained model")
        source = file_source(file) if text is None else bytes_source(file, text.encode())
        job = list(Job(source, engine.source_language, engine.target_language, Counter()))
        runner = JobRunner(engine, engine.translator(mode, glossary))
        parts = list(runner.translate(job))
        results = [one for part in parts for one in part.translations]
        assert not any(one.error for one in results), json.dumps([one.error for one in results])
        return Filled(results, b"".join(runner.write(parts)))

    return filled


@pytest.fixture(scope="session")
def japanese(small_engine):
    """From a few model-written pairs."""
    pairs = [
        ("Do you want to save?", "保存しますか?"),
        ("Do you want to save %d?", "%d を保存しますか?"),
        ("Do you want to open %d?", "%d を開きますか?"),
        ("Documents", "ドキュメント"),
        ("Files", "ファイル"),
        ("%d files", "%d ファイル"),
        ("Image", "画像"),
        ("Photo", "写真"),
        ("Picture", "絵"),
        ("Editor", "エディター"),
    ]
    return small_engine("ja", "ja", pairs=pairs)
