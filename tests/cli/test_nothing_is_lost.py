"""No command destroys a file, and no copy of an engine lacks its corrections."""

import os
import shutil
import zipfile

import pytest
from builds import MEMORY, build
from sample_memory import write_tmx

from tmgraft import Engine
from tmgraft.cli.main import main
from tmgraft.engine.jobs import JobRunner

PO = 'msgid "Open the file"\nmsgstr ""\n'
CORRECTION = "Copy the file", "Dupliquer le fichier"


@pytest.fixture
def files(built, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(built / "results" / "engine", "engine")
    Engine.load("engine").correct(*CORRECTION)
    write_tmx(tmp_path / "memory.tmx", [("Open the file", "Ouvrir le fichier")])
    for name, text in {"terms.csv": "en,fr\nfile,classeur\n", "job.po": PO, "lines.txt": "Open the file\n"}.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "link.tmx").symlink_to("memory.tmx")
    return lambda: {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "command",
    [
        "translate engine memory.tmx --out memory.tmx",
        "translate engine memory.tmx --out link.tmx",
        "translate engine terms.csv --out terms.csv",
        "translate engine lines.txt --out lines.txt",
        "translate engine lines.txt --glossary terms.csv --out terms.csv",
        "translate engine job.po --json --out job.po",
        "translate engine lines.txt --out engine/weights.json",
        "translate engine lines.txt --out engine/corrections.jsonl",
        "check engine memory.tmx --out memory.tmx",
        "lattice engine lines.txt --out lines.txt",
    ],
)
def test_no_command_overwrites_a_file_that_it_reads(files, capsys, command):
    before = files()
    assert (main(command.split()), files()) == (1, before)
    assert capsys.readouterr().err.count("\n") == 1


def test_a_job_that_is_filled_in_place_keeps_its_mode_and_owner(files, tmp_path):
    path, owner = tmp_path / "job.po", (12345, 54321) if os.geteuid() == 0 else (os.getuid(), os.getgid())
    os.chown(path, *owner)
    path.chmod(0o440)
    assert (main(["translate", "engine", "job.po", "--out", "job.po"]), path.read_text()) == (1, PO)
    path.chmod(0o640)
    assert main(["translate", "engine", "job.po", "--out", "job.po"]) == 0
    status = path.stat()
    assert ("Ouvrir" in path.read_text(), status.st_mode & 0o777, status.st_uid, status.st_gid) == (True, 0o640, *owner)


def test_another_users_job_is_not_filled_in_place(files, monkeypatch, capsys):
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    assert main(["translate", "engine", "job.po", "--out", "job.po"]) == 1
    assert "belongs to another user" in capsys.readouterr().err


@pytest.mark.parametrize(("name", "out"), [("job.po", "job.po"), ("lines.txt", "out.txt")])
def test_a_job_that_is_saved_while_it_runs_is_a_clear_error(files, tmp_path, monkeypatch, capsys, name, out):
    write = JobRunner.write

    def saving(runner, parts):
        for data in write(runner, parts):
            (tmp_path / name).write_text("my edit")
            yield data

    monkeypatch.setattr(JobRunner, "write", saving)
    assert main(["translate", "engine", name, "--out", out]) == 1
    assert "changed while it was in use" in capsys.readouterr().err
    assert ((tmp_path / name).read_text(), (tmp_path / "out.txt").exists()) == ("my edit", False)


def unzipped(archive):
    with zipfile.ZipFile(archive) as opened:
        opened.extractall(folder := f"{archive}.unpacked")
    return folder


def packed(build, out):
    assert main(["pack", str(build), str(out)]) == 0
    return out


@pytest.mark.parametrize(
    "copy",
    [
        lambda build, out: shutil.copytree(build / "results" / "engine", out),
        lambda build, out: shutil.copytree(build, out),
        lambda build, out: unzipped(shutil.make_archive(out, "zip", build)),
        packed,
        lambda build, out: f"{unzipped(packed(build, out.with_suffix('.zip')))}/{out.name}",
    ],
    ids=["cp -rL of the engine", "cp -rL of the build", "zip", "pack", "pack as zip"],
)
def test_every_copy_of_an_engine_has_its_corrections(rebuilt, tmp_path, copy):
    Engine.load(rebuilt).correct(*CORRECTION)
    copied = copy(rebuilt, tmp_path / "copy")
    shutil.rmtree(rebuilt)
    assert Engine.load(copied).translate(CORRECTION[:1])[0].text == CORRECTION[1]


def test_a_build_that_was_copied_without_its_links_is_rebuilt_with_its_corrections(built, tmp_path):
    copied = shutil.copytree(built, tmp_path / built.name)
    shutil.copy2(built.parent / MEMORY, tmp_path)
    Engine.load(copied).correct(*CORRECTION)
    build(copied, settings=["incremental.enabled=true"])
    engine = Engine.load(copied)
    assert engine.memory.indexed.search(CORRECTION[:1])[0][0].target.text == CORRECTION[1]
    assert len(engine.corrections()) == 1


def test_an_earlier_output_is_replaced(built, tmp_path):
    (tmp_path / "in.txt").write_text("Open the file\n")
    (tmp_path / "out.txt").write_text("earlier")
    assert main(["translate", str(built), str(tmp_path / "in.txt"), "--out", str(tmp_path / "out.txt")]) == 0
    assert (tmp_path / "out.txt").read_text() == "Ouvrir le fichier\n"
