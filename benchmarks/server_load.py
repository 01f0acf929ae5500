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
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPConnection
from itertools import cycle, islice
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import numpy as np

from tmgraft.engine.manifest import MANIFEST, find_engine


@contextmanager
def serving(folder: Path, *arguments: str) -> Iterator[str]:
    """The address of a `tmgraft serve`."""
    command, keyless = (
        [sys.executable, "-m", "tmgraft", "serve", str(folder), "--port", "0", *arguments],
        {"TMGRAFT_API_KEY": ""},
    )
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=os.environ | keyless) as server:
        try:
            yield urlsplit(server.stderr.readline().split()[-1]).netloc
        finally:
            server.terminate()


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


def wait_behind_large_requests(address: str, segments: list[str]) -> float:
    """The seconds that one segment takes while two requests of 1,200 segments are being translated."""

    def post(count: int) -> float:
        connection, start = HTTPConnection(address), time.perf_counter()
        body = json.dumps({"segments": list(islice(cycle(segments), count))})
        connection.request("POST", "/api/translate", body, {"Content-Type": "application/json"})
        assert connection.getresponse().status == 200
        return time.perf_counter() - start

    with ThreadPoolExecutor() as pool:
        large = [pool.submit(post, 1200) for _ in range(2)]
        time.sleep(0.5)
        seconds = post(1)
        assert not all(one.done() for one in large), "the large requests ended too soon to be in the way"
    return seconds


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
        with serving(folder) as address:
            before = get(HTTPConnection(address), "/health")["engine"]
            with ThreadPoolExecutor(count) as pool:
                runs = [pool.submit(client, address, segments[n::count], arguments.seconds) for n in range(count)]
                time.sleep(arguments.seconds / 2)
                (folder / "next").replace(folder / "engine")
            times, succeeded = np.array([result for run in runs for result in run.result()]).T
            swapped = get(HTTPConnection(address), "/health")["engine"] != before
            behind = wait_behind_large_requests(address, segments)
    median, high, longest = 1000 * np.percentile(times, [50, 95, 100])
    print(f"{len(times)} requests, {int((succeeded == 0).sum())} errors, engine swapped: {swapped}")
    print(f"median {median:.0f} ms, 95th percentile {high:.0f} ms, longest {longest:.0f} ms")
    print(f"one segment behind two large requests: {1000 * behind:.0f} ms")


if __name__ == "__main__":
    main()
