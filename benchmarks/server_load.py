"""Latency of a server that this script starts on loopback, with its engine swapped half way.

python benchmarks/server_load.py BUILD ../shared/corpora/office-en-fr/test.en [--clients 8] [--seconds 60]
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from itertools import cycle
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import numpy as np

from tmgraft.engine.manifest import MANIFEST, find_engine


def get(connection: HTTPConnection, path: str) -> dict:
    connection.request("GET", path)
    return json.load(connection.getresponse())


def client(address: str, segments: list[str], seconds: float) -> list[tuple[float, bool]]:
    """Each request's time, and whether it succeeded. The next is sent as soon as one is answered."""
    connection, results, stop = HTTPConnection(address, timeout=30), [], time.perf_counter() + seconds
    pair = "{source}|{target}".format(**get(connection, "/health"))
    for segment in cycle(segments):
        if (start := time.perf_counter()) > stop:
            break
        answer = get(connection, "/translate?" + urlencode({"q": segment, "langpair": pair}))
        results.append((time.perf_counter() - start, answer.get("responseStatus") == 200))
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("segments", type=Path)
    parser.add_argument("--clients", type=int, default=8)
    parser.add_argument("--seconds", type=float, default=60)
    arguments = parser.parse_args()
    segments, count = arguments.segments.read_text(encoding="utf-8").splitlines(), arguments.clients
    with tempfile.TemporaryDirectory() as name:
        folder, first = Path(name), find_engine(arguments.build)
        second = shutil.copytree(first, folder / "rebuilt")
        (second / MANIFEST).write_text(json.dumps(json.loads((first / MANIFEST).read_text()) | {"inputs": []}))
        (folder / "engine").symlink_to(first)
        (folder / "next").symlink_to(second)
        command = [sys.executable, "-m", "tmgraft", "serve", name, "--port", "0"]
        with subprocess.Popen(
            command, stderr=subprocess.PIPE, text=True, env=os.environ | {"TMGRAFT_API_KEY": ""}
        ) as server:
            try:
                address = urlsplit(server.stderr.readline().split()[-1]).netloc
                before = get(HTTPConnection(address), "/health")["engine"]
                with ThreadPoolExecutor(count) as pool:
                    runs = [pool.submit(client, address, segments[n::count], arguments.seconds) for n in range(count)]
                    time.sleep(arguments.seconds / 2)
                    (folder / "next").replace(folder / "engine")
                times, succeeded = np.array([result for run in runs for result in run.result()]).T
                swapped = get(HTTPConnection(address), "/health")["engine"] != before
            finally:
                server.terminate()
    median, high, longest = 1000 * np.percentile(times, [50, 95, 100])
    print(f"{len(times)} requests, {int((succeeded == 0).sum())} errors, engine swapped: {swapped}")
    print(f"median {median:.0f} ms, 95th percentile {high:.0f} ms, longest {longest:.0f} ms")


if __name__ == "__main__":
    main()
