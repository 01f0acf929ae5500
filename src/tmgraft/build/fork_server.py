"""Run local jobs as forks of one process that has imported their modules already.

Starting Python and importing NumPy, Arrow and tmgraft takes each job half a second, which is most of a small build.
Snakemake starts a script with `sys.executable`, so that is pointed at `fork_client.py`, which hands the job over.
"""

import atexit
import gc
import marshal
import os
import re
import runpy
import select
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

# Every job needs these. The server also imports the modules of ours that each script names at its top.
PRELOADED = ("snakemake.iocontainers", "snakemake.logging", "tmgraft.core.kernels.loader")
OWN_IMPORT = re.compile(r"(?m)^from (tmgraft[\w.]*) import ")
STANDARD_STREAMS, SIGNAL_STATUS, WAITING_JOBS = 3, 128, 256


def start_fork_server() -> str | None:
    """Return a program that stands in for Python, or None if this machine does not allow one."""
    if sys.platform != "linux":  # macOS's system libraries are not safe in a fork
        return None
    folder = Path(tempfile.mkdtemp(prefix="tmgraft-"))
    client = [sys.executable, "-S", "-E", str(Path(__file__).with_name("fork_client.py")), str(folder / "socket")]
    (program := folder / "python").write_text(f'#!/bin/sh\nexec {shlex.join(client)} "$@"\n', encoding="utf-8")
    program.chmod(0o700)
    with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:  # the path may be too long for a socket
        if os.access(program, os.X_OK):
            listener.bind(str(folder / "socket"))
            listener.listen(WAITING_JOBS)
            command = [sys.executable, "-P", "-m", __name__, str(listener.fileno()), str(folder)]
            environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
            server = subprocess.Popen(command, stdin=subprocess.PIPE, pass_fds=[listener.fileno()], env=environment)
            atexit.register(server.communicate)
            return str(program)
    shutil.rmtree(folder)
    return None


def _serve(listener: socket.socket, folder: Path) -> str | None:
    """Return a job's script in the fork that is to run it. The server returns None once the build has ended."""
    gc.disable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: None)  # it stays until Snakemake has gone, to remove its folder
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        connection, _ = listener.accept()
        with connection, suppress(OSError, EOFError, ValueError):  # a client may be killed while it is asking
            streams = socket.recv_fds(connection, 1, STANDARD_STREAMS)[1]
            with connection.makefile("rb") as file:
                request = marshal.load(file)
            for name in (*PRELOADED, *OWN_IMPORT.findall(Path(request["script"]).read_text(encoding="utf-8"))):
                with suppress(Exception):  # the job meets the same fault, and reports it
                    import_module(name)
            gc.freeze()
            if not os.fork():
                listener.close()
                if worker := os.fork():
                    _watch(worker, connection)
                return _become_job(request, streams)
            for stream in streams:
                os.close(stream)
        with suppress(ChildProcessError):
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass
    shutil.rmtree(folder, ignore_errors=True)
    with suppress(ChildProcessError):
        while True:
            os.wait()
    return None


def _watch(worker: int, connection: socket.socket) -> NoReturn:
    """Tell the client how its job ended, and end the job if the client is killed."""

    def end_with_client() -> None:
        with suppress(OSError):
            connection.recv(1)
            os.kill(worker, signal.SIGTERM)

    threading.Thread(target=end_with_client, daemon=True).start()
    status = os.waitstatus_to_exitcode(os.waitpid(worker, 0)[1])
    with suppress(OSError):
        connection.sendall(bytes([status if status >= 0 else SIGNAL_STATUS - status]))
    os._exit(0)


def _become_job(request: dict[str, Any], streams: list[int]) -> str:
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.close(stream)
    os.chdir(request["folder"])
    os.environ.clear()
    os.environ.update(request["environment"])
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    tempfile.tempdir = None
    gc.enable()
    return str(request["script"])


if __name__ == "__main__":
    if script := _serve(socket.socket(fileno=int(sys.argv[1])), Path(sys.argv[2])):
        sys.argv = [script]
        runpy.run_path(script, run_name="__main__")
        atexit._run_exitfuncs()
        sys.stdout.flush()
        sys.stderr.flush()
    os._exit(0)  # tearing down the modules would take longer than many a job
