"""What a build with the default settings calls, in the order of need, so that one job can compile it for the others.

Each job that compiled its own would first have to import Numba, which takes longer than most kernels do. After a change
to what a kernel takes, write the list anew from a full build with `python -m tmgraft.build.kernels.listed BUILD`.
"""

import json
import sys
from pathlib import Path

from tmgraft.build.job import KERNELS_SUFFIX
from tmgraft.build.layout import LOGS

LIST = Path(__file__).with_name("kernels.jsonl")


def listed_from(build: Path) -> list[str]:
    records = sorted((build / LOGS).rglob(f"*{KERNELS_SUFFIX}"), key=lambda path: path.stat().st_mtime)
    return list(dict.fromkeys(json.dumps(one) for path in records for one in json.loads(path.read_bytes())))


if __name__ == "__main__":
    LIST.write_text("".join(f"{line}\n" for line in listed_from(Path(sys.argv[1]))), encoding="utf-8")
