"""One JSON value a line."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

# JSON allows these raw, but some tools would split the line at them.
UNICODE_BREAKS = ("\x85", "\u2028", "\u2029")

_encode = json.JSONEncoder(ensure_ascii=False).encode


def json_line(record: object) -> str:
    line = _encode(record)
    for character in UNICODE_BREAKS:
        if character in line:
            line = line.replace(character, f"\\u{ord(character):04x}")
    return line


def write_json_lines(path: Path, records: Iterable[object]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(json_line(record) + "\n" for record in records)


def read_json_lines(path: Path) -> Iterator[Any]:
    with path.open(encoding="utf-8") as file:
        yield from map(json.loads, file)
