import os
import shutil
import signal
import subprocess

from builds import MEMORY, build_command, engine_files


def test_a_build_that_is_killed_and_then_started_twice_on_one_core_gives_the_same_engine(built, tmp_path):
    """`built` has awkward characters in its path and was made on two cores."""
    shutil.copy(built.parent / MEMORY, tmp_path)
    command = build_command(tmp_path / "plain", "--cores", "1")
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as first:
        assert any("align words" in line for line in first.stderr)
        os.killpg(first.pid, signal.SIGKILL)
    assert not (tmp_path / "plain" / "results" / "engine").exists()
    both = [subprocess.Popen(command, stderr=subprocess.PIPE, text=True) for _ in range(2)]
    said = [one.communicate()[1] for one in both]
    assert [one.returncode for one in both] == [0, 0], said
    assert sorted("waiting for another build" in text for text in said) == [False, True]
    assert engine_files(tmp_path / "plain") == engine_files(built)
