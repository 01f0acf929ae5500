"""The map of a language's distinct tags, as a file that people can read."""

import json
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from tmgraft.formats.segment import Segment
from tmgraft.text.markup import ESCAPED, attribute_texts, lift_markup, tag_type


class MappedTag(NamedTuple):
    number: int
    occurrences: int
    kind: str
    escaped: bool
    translatable: bool
    code: str


def map_tags(segments: Iterable[Segment]) -> list[MappedTag]:
    """Inline codes and escaped markup, most frequent first. Tags that differ only in translatable text are one."""
    counts = Counter(
        (tag.kind, tag.key == ESCAPED, bool(attribute_texts([tag])), tag_type(tag.code))
        for segment in segments
        for tag in lift_markup(segment).tags
    )
    ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    return [MappedTag(number, count, *tag) for number, (tag, count) in enumerate(ranked, start=1)]


def write_tag_map(path: Path, tags: Iterable[MappedTag]) -> None:
    """One JSON object a line."""
    path.write_text("".join(json.dumps(tag._asdict(), ensure_ascii=False) + "\n" for tag in tags), encoding="utf-8")


def read_tag_map(path: Path) -> list[MappedTag]:
    return [MappedTag(**json.loads(line)) for line in path.read_text(encoding="utf-8").split("\n") if line]
