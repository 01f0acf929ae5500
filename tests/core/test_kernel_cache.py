import os
import subprocess
import sys

import pytest

HEAD = "from tmgraft.core.kernels.compiler import kernel\n"
CALLEE = HEAD + "@kernel\ndef inner(x):\n    return x + {}\n"
CALLER = HEAD + "from callee import inner\n@kernel\ndef outer(x):\n    return inner(x) * 2\n"
SCRIPT = "from caller import outer; print(*(outer(x) for x in {}), sum(outer.stats.cache_hits.values()))"


@pytest.fixture
def start(tmp_path):
    """Starts a process that prints the kernel's results, and how many of its versions came from the disk."""
    (tmp_path / "callee.py").write_text(CALLEE.format(1))
    (tmp_path / "caller.py").write_text(CALLER)
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "users"), "NUMBA_CACHE_DIR": ""}

    def start(arguments="[1]"):
        command = [sys.executable, "-B", "-c", SCRIPT.format(arguments)]
        return subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True)

    return start


def said(process):
    return process.communicate()[0].strip()


def test_a_kernel_is_kept_until_a_callee_in_another_file_changes(start, tmp_path):
    assert [said(start()), said(start())] == ["4 0", "4 1"]
    (tmp_path / "callee.py").write_text(CALLEE.format(2))
    assert said(start()) == "6 0"
    assert len(list(tmp_path.glob("__pycache__/caller.outer-*"))) == 1


def test_a_damaged_file_is_compiled_again(start, tmp_path):
    said(start())
    for path in tmp_path.glob("__pycache__/*.nbc"):
        path.write_bytes(path.read_bytes()[:100])
    assert [said(start()), said(start())] == ["4 0", "4 1"]


def test_a_read_only_installation_uses_the_users_cache_or_none(start, tmp_path):
    """A file in a folder's place stops root too, which permissions do not."""
    (tmp_path / "__pycache__").touch()
    (tmp_path / "users").touch()
    assert said(start()) == "4 0"
    (tmp_path / "users").unlink()
    assert [said(start()), said(start())] == ["4 0", "4 1"]


def test_two_first_runs_at_once_keep_each_others_versions_apart(start):
    both = [start("[1, 0.5]"), start("[0.5]")]
    assert [said(process).rpartition(" ")[0] for process in both] == ["4 3.0", "3.0"]
    assert said(start("[1, 0.5]")) == "4 3.0 2"
