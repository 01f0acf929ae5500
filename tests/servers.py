"""Start a server as a user does."""

import os
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def serving(folder, *arguments, key="", cwd=None):
    """A real `tmgraft serve` on a free loopback port. The process gets a `url`."""
    command = [sys.executable, "-m", "tmgraft", "serve", *[str(folder)] * bool(folder), "--port", "0", *arguments]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, cwd=cwd, env=os.environ | {"TMGRAFT_API_KEY": key}
    ) as server:
        try:
            line = server.stderr.readline()
            assert line.startswith("Serving on "), line + server.stderr.read()
            server.url = line.split()[-1]
            yield server
        finally:
            server.kill()
