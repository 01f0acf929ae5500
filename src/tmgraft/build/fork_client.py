"""Stand in for Python: hand one of our jobs to `fork_server.py`, and run anything else as Python would.

It runs without site-packages, and imports only built-in modules, since every job waits for it to start.
"""

import _socket
import marshal
import os
import sys


def is_our_job(arguments: list[str]) -> bool:
    if len(arguments) != 1 or not arguments[0].endswith(".py"):
        return False
    with open(arguments[0], "rb") as script:  # noqa: PTH123
        return b"from tmgraft.build.job import" in script.read()


def main(address: str, arguments: list[str]) -> int:
    connection = _socket.socket(_socket.AF_UNIX)
    if not is_our_job(arguments) or connection.connect_ex(address):
        os.execv(sys.executable, [sys.executable, *arguments])
    request = {"script": arguments[0], "folder": os.getcwd(), "environment": dict(os.environ)}  # noqa: PTH109
    streams = b"".join(number.to_bytes(4, sys.byteorder) for number in range(3))
    connection.sendmsg([b" "], [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, streams)])
    connection.sendall(marshal.dumps(request))
    return (connection.recv(1) or b"\1")[0]


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1], sys.argv[2:]))
    except KeyboardInterrupt:
        sys.exit(130)
