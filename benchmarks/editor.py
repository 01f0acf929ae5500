"""How soon the editor shows a long job in a browser, and how fast it confirms rows while the rest is drafted.

python benchmarks/editor.py BUILD CORPUS/test.en [--segments 5000]

The job is a PO file. Every row is changed before it is confirmed, so that each makes other rows due again.
"""

import argparse
import shutil
import sys
import tempfile
import time
from importlib import import_module
from itertools import cycle, islice
from pathlib import Path

import httpx
import numpy as np
from server_load import serving
from translate_cost import as_po

from tmgraft.engine.manifest import find_engine

CONFIRMED, PAUSE_SECONDS = 20, 0.2


def seconds_to_first_rows(address: str, file: Path) -> tuple[float, str]:
    """Return the time from choosing the file until its first row has a draft, and the job's id."""
    sys.path.append(str(Path(__file__).parents[1] / "tests" / "server"))
    pages = import_module("editor_page")
    with pages.chromium() as browser:
        page, start = pages.Page(browser, f"http://{address}/"), time.perf_counter()
        page.one("#file").send_keys(str(file))
        page.until(lambda: page.state(1) == "drafted")
        return time.perf_counter() - start, browser.current_url.partition("job=")[2].partition("&")[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("text", type=Path)
    parser.add_argument("--segments", type=int, default=5000)
    arguments = parser.parse_args()
    lines = list(islice(cycle(arguments.text.read_text(encoding="utf-8").splitlines()), arguments.segments))
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "job.po")).write_text(as_po(lines), encoding="utf-8")
        with serving(shutil.copytree(find_engine(arguments.build), Path(folder, "engine"))) as address:
            seconds, job = seconds_to_first_rows(address, file)
            print(f"the first rows of {len(lines):,} are drafted and shown after {seconds:.2f} s")
            client, times = httpx.Client(base_url=f"http://{address}/api/jobs/{job}", timeout=60), []
            for row in client.get("rows", params={"count": CONFIRMED}).json()["page"]:
                edit = {"version": row["version"], "fields": [[*row["fields"][0]["text"], " bis"]], "confirm": True}
                for _ in range(2):  # the second time, the warnings are accepted
                    start, answer = time.perf_counter(), client.put(f"rows/{row['number']}", json=edit).json()
                    times.append(time.perf_counter() - start)
                    if answer["kept"]:
                        break
                    edit |= {"version": answer["row"]["version"]}
                    edit |= {"accepted": [one["message"] for one in answer["row"]["warnings"]]}
                time.sleep(PAUSE_SECONDS)
            median, high, most = 1000 * np.percentile(times, [50, 95, 100])
            print(f"confirming: median {median:.0f} ms, 95th percentile {high:.0f} ms, at most {most:.0f} ms")
            print(f"rows still to draft at the end: {answer['progress']['to_draft']:,}")


if __name__ == "__main__":
    main()
