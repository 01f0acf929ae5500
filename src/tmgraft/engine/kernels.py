"""The kernels that mode `hybrid` calls, listed so that a fresh installation can compile them all at once.

A kernel that is missing from the list is merely compiled when it is called. After a change to what one takes, write the
list anew with `python -m tmgraft.engine.kernels BUILD`.
"""

import json
import sys
from collections.abc import Collection, Iterable
from pathlib import Path

from tmgraft.core.kernels.ahead import compile_ahead, versions_in_use
from tmgraft.engine.engine import Engine

LIST = Path(__file__).with_name("data") / "kernels.jsonl"
SAMPLE_SEGMENTS = 40


def compile_kernels(parts: Collection[str], cores: int | None, lists: Iterable[Path] = (LIST,)) -> None:
    """For an engine with these parts."""
    listed = map(json.loads, dict.fromkeys(line for path in lists for line in path.read_bytes().splitlines()))
    compile_ahead((one for one in listed if "neural" in parts or ".joint" not in one[0]), cores)


def listed_from(build: Path) -> list[str]:
    engine = Engine.load(build)
    matches = filter(None, map(engine.memory.get, engine.models.examples.ids[:SAMPLE_SEGMENTS].tolist()))
    engine.translate([f"{match.source.text} tmgraft" for match in matches], "hybrid")
    return [json.dumps(one) for one in versions_in_use()]


if __name__ == "__main__":
    Path(sys.argv[2] if len(sys.argv) > 2 else LIST).write_text(
        "".join(f"{line}\n" for line in listed_from(Path(sys.argv[1])))
    )
