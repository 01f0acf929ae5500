"""A signal leaves no process and no partial file, and gives at most one message."""

import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest
from builds import MEMORY, build_command

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux shares a job among forks")


def children_of(process, count):
    while len(children := process.children(recursive=True)) < count:
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.02)
    return children


def survivors(processes):
    for _ in range(300):
        left = [one for one in processes if one.is_running() and one.status() != psutil.STATUS_ZOMBIE]
        if not left:
            break
        time.sleep(0.1)
    return left


@pytest.fixture
def translating(built, tmp_path):
    (tmp_path / "job.txt").write_text("".join(f"Open the hidden file now and print {n} charts\n" for n in range(10**5)))
    command = [sys.executable, "-m", "tmgraft", "translate", built, "job.txt", "--out=out.txt", "--cores=2"]
    subprocess.run([*command[:5], "--cores=1"], input=b"Open the hidden file now and print 2 charts", check=True)
    with psutil.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        yield process, children_of(process, 2)
        assert [path.name for path in tmp_path.iterdir()] == ["job.txt"]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGKILL])
def test_a_signal_ends_translate_and_its_workers(translating, number):
    process, workers = translating
    process.send_signal(number)
    said = [line for line in process.stderr if "segments" not in line and not line.startswith("tmgraft: segment")]
    assert said == [f"tmgraft: stopped by {number.name}\n"] * (number != signal.SIGKILL)
    assert process.wait() != 0 and survivors(workers) == []


def test_a_killed_worker_is_one_message(translating):
    process, workers = translating
    workers[0].kill()
    said = process.stderr.read()
    assert (process.wait(), "Traceback" in said, "worker process was killed" in said) == (1, False, True)
    assert survivors(workers) == []


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_signal_ends_a_build_and_its_jobs(built, tmp_path, number):
    shutil.copy(built.parent / MEMORY, tmp_path)
    with psutil.Popen(build_command(tmp_path / "out"), stderr=subprocess.PIPE, text=True) as process:
        jobs = children_of(process, 3)
        process.send_signal(number)
        assert "Traceback" not in process.stderr.read()
    assert survivors(jobs) == []
    assert list(tmp_path.rglob(".partial-*")) == []
