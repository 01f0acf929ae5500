import subprocess
import sys

from tmgraft.engine.kernels import LIST


def test_the_list_has_what_hybrid_calls(built, tmp_path):
    subprocess.run([sys.executable, "-m", "tmgraft.engine.kernels", built, tmp_path / "list"], check=True)
    found, listed = (set(path.read_text().splitlines()) for path in (tmp_path / "list", LIST))
    assert listed == found, "write it anew, as engine/kernels.py says"
