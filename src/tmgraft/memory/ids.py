"""A pair's id, which comes from its content alone."""

import hashlib
import json
from collections.abc import Sequence

from tmgraft.formats.segment import Segment, Tag, Unit

Fields = tuple[str, str, str, str]
as_json = json.JSONEncoder(ensure_ascii=False).encode


def segment_id(unit: Unit) -> int:
    """64 bits of a hash of both sides' text and tags."""
    return id_of(fields_of(unit))


def fields_of(unit: Unit) -> Fields:
    source_tags, target_tags = (as_json(side.tags) if side.tags else "" for side in (unit.source, unit.target))
    return unit.source.text, source_tags, unit.target.text, target_tags


def segments_of(fields: Sequence[str]) -> tuple[Segment, Segment]:
    return Segment(fields[0], tags_of(fields[1])), Segment(fields[2], tags_of(fields[3]))


def tags_of(field: str) -> tuple[Tag, ...]:
    return tuple([Tag(*tag) for tag in json.loads(field)]) if field else ()


def id_of(fields: Fields) -> int:
    content = "".join([f"{len(field)}:{field}" for field in fields])
    return int.from_bytes(hashlib.blake2b(content.encode(), digest_size=8).digest())
