import os
import shutil
import subprocess
import sys

import pytest

HEAD = "from tmgraft.core.kernels.compiler import kernel\n"
CALLEE = HEAD + "@kernel\ndef inner(x):\n    return x + {}\n"
CALLER = HEAD + "from callee import inner\n@kernel\ndef outer(x):\n    return inner(x) * 2\n"
SCRIPT = "import sys; from caller import outer; print(*(outer(x) for x in {}), int('numba' not in sys.modules))"


@pytest.fixture
def start(tmp_path):
    """Starts a process that prints the kernel's results, and 1 if it got them from the disk, without Numba."""
    (tmp_path / "callee.py").write_text(CALLEE.format(1))
    (tmp_path / "caller.py").write_text(CALLER)
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "users"), "NUMBA_CACHE_DIR": ""}

    def start(arguments="[1]", script=None, **variables):
        command = [sys.executable, "-B", "-c", script or SCRIPT.format(arguments)]
        return subprocess.Popen(command, cwd=tmp_path, env=environment | variables, stdout=subprocess.PIPE, text=True)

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
        path.write_bytes(path.read_bytes().replace(b"ELF", b"elf")[:-1] + b"!")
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
    assert said(start("[1, 0.5]")) == "4 3.0 1"


def test_an_array_of_another_type_or_layout_gets_a_version_of_its_own(start, tmp_path):
    (tmp_path / "callee.py").write_text(HEAD + "@kernel\ndef inner(x):\n    return x[0][1] + x[1]\n")
    arrays = "np.arange(4), np.arange(4)[::2], np.arange(4.0), np.arange(4, dtype=np.uint8)"
    script = f"import numpy as np; from caller import outer; print(*(outer((x, 1)) for x in ({arrays})))"
    assert [said(start(script=script)) for _ in range(2)] == ["4 6 4.0 4"] * 2


def test_numba_still_works_in_a_process_that_has_run_kernels_without_it(start):
    said(start())
    script = "import numpy as np; from caller import outer; a = outer(1); import numba; "
    assert said(start(script=script + "print(a, outer(0.5), numba.njit(lambda: np.zeros(2))())")) == "4 3.0 [0. 0.]"


def test_a_process_that_outlives_an_upgrade_does_not_file_its_old_code_under_the_new(start):
    upgrade = f"import time; time.sleep(0.05); open('callee.py', 'w').write({CALLEE.format(2)!r})"
    assert said(start(script=f"from caller import outer; {upgrade}; print(outer(1))")) == "4"
    assert said(start()) == "6 0"


def test_kernels_are_compiled_ahead_from_the_list_of_an_earlier_run(start, tmp_path):
    head = "import json, caller; from tmgraft.core.kernels import ahead; "
    listed = said(start(script=head + "caller.outer(1), caller.outer(0.5); print(json.dumps(ahead.versions_in_use()))"))
    shutil.rmtree(tmp_path / "__pycache__")
    outdated = ["caller:outer", ["tuple", "builtins:tuple"]]
    assert said(start(script=head + f"ahead.compile_ahead([{outdated}, *{listed}], 2); print('done')")) == "done"
    assert said(start("[1, 0.5]")) == "4 3.0 1"


@pytest.mark.parametrize("variables", [{"NUMBA_DISABLE_JIT": "1"}, {"NUMBA_CPU_NAME": "generic"}])
def test_numbas_own_settings_are_honoured_even_when_compiled_kernels_are_on_the_disk(start, variables):
    said(start())
    assert said(start(**variables)) == "4 0"


def test_an_untested_version_of_numba_runs_the_kernels_by_its_public_interface(start, tmp_path):
    script = "from tmgraft.core.kernels import cache; cache.LOADER_VERSIONS = (); " + SCRIPT.format("[1]")
    assert [said(start()), said(start(script=script))] == ["4 0", "4 0"]
    (tmp_path / "callee.py").write_text(CALLEE.format(2))
    assert said(start(script=script)) == "6 0"
