"""Latency of a server on PostgreSQL, left alone and then disturbed. Both servers are started here, on loopback.

python benchmarks/database_load.py BUILD ../shared/corpora/office-en-fr --more FILE [--seconds 60]

The database holds the training set and 10,000 corrections, which are its pairs with a mark added. In the disturbed run
one of the 8 clients saves corrections, PostgreSQL is restarted, and `tmgraft store load` adds the memory in --more.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from itertools import cycle
from pathlib import Path

import numpy as np
from postgres_server import Server, find_programs, running_server
from quality import lines
from server_load import client, serving

from tmgraft.formats.memories import read_memories
from tmgraft.formats.segment import Segment
from tmgraft.memory.corrections import correction
from tmgraft.memory.database.connection import URL_VARIABLE
from tmgraft.memory.database.store import PostgresStore
from tmgraft.text.prepare import plain_text

CLIENTS, CORRECTIONS = 8, 10_000
# A client that corrects is far quicker than any translator, but not a flood.
CORRECTING_SECONDS = 0.1


def corrector(address: str, pairs: list[tuple[str, str]], seconds: float) -> tuple[list[tuple[str, str]], int]:
    """The corrections that were acknowledged, and the number refused."""
    connection, saved, refused, stop = HTTPConnection(address, timeout=30), [], 0, time.perf_counter() + seconds
    for source, target in cycle(pairs):
        if time.perf_counter() > stop:
            break
        body = json.dumps({"source": source, "translation": target})
        connection.request("POST", "/api/corrections", body, {"Content-Type": "application/json"})
        is_saved = json.load(connection.getresponse()).get("saved", False)
        saved, refused = saved + [(source, target)] * is_saved, refused + (not is_saved)
        time.sleep(CORRECTING_SECONDS)
    return saved, refused


def disturb(database: Server, load: list[str], seconds: float) -> None:
    time.sleep(seconds / 6)
    with database.down():
        time.sleep(2)
    time.sleep(seconds / 6)
    subprocess.run([sys.executable, "-m", "tmgraft", "store", "load", *load], check=True)


def report(name: str, results: list[tuple[float, bool]]) -> float:
    times, succeeded = np.array(results).T
    median, high, longest = 1000 * np.percentile(times, [50, 95, 100])
    print(f"{name}: {len(times)} translations, {int((succeeded == 0).sum())} failed;", end=" ")
    print(f"median {median:.0f} ms, 95th percentile {high:.0f} ms, longest {longest:.0f} ms", flush=True)
    return high


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--more", type=Path, required=True)
    parser.add_argument("--seconds", type=float, default=60)
    arguments = parser.parse_args()
    languages, seconds = arguments.corpus.name.split("-")[-2:], arguments.seconds
    segments = lines(arguments.corpus / f"test.{languages[0]}")
    new = list(zip(*(lines(arguments.corpus / f"dev.{code}") for code in languages), strict=True))
    with running_server(find_programs() or sys.exit("PostgreSQL is not installed")) as database:
        os.environ[URL_VARIABLE] = database.url
        store, units = (
            PostgresStore(*languages),
            list(read_memories([arguments.corpus / "train.tmx.gz"], *languages, Counter())),
        )
        store.load(units)
        pairs = list(
            {
                unit.source.text: unit.target.text
                for unit in units
                if plain_text(Segment(unit.source.text)) and plain_text(Segment(unit.target.text))
            }.items()
        )
        for source, target in pairs[:: len(pairs) // CORRECTIONS][:CORRECTIONS]:
            store.save(correction(source, f"{target} *"))
        with serving(arguments.build, "--database") as address, ThreadPoolExecutor(CLIENTS + 1) as pool:

            def translating(count: int, seconds: float) -> list[tuple[float, bool]]:
                runs = [pool.submit(client, address, segments[n::count], seconds) for n in range(count)]
                return [result for run in runs for result in run.result()]

            translating(CLIENTS, seconds / 3)
            calm = report("undisturbed", translating(CLIENTS, seconds))
            load = [str(arguments.more), f"--source={languages[0]}", f"--target={languages[1]}"]
            correcting, trouble = (
                pool.submit(corrector, address, new, seconds),
                pool.submit(disturb, database, load, seconds),
            )
            disturbed = report("disturbed", translating(CLIENTS - 1, seconds))
            (saved, refused), _ = correcting.result(), trouble.result()
        stored = {
            (row.addition.unit.source.text, row.addition.unit.target.text) for row in store.rows(only_corrections=True)
        }
    print(f"{len(saved)} corrections acknowledged, {len(set(saved) - stored)} of them lost, {refused} refused")
    print(f"ratio of the 95th percentiles: {disturbed / calm:.2f}")


if __name__ == "__main__":
    main()
