"""A pair's id, which comes from its content alone."""

import hashlib
import json

from tmgraft.formats.segment import Unit

Fields = tuple[str, str, str, str]


def segment_id(unit: Unit) -> int:
    """64 bits of a hash of both sides' text and tags."""
    return id_of(fields_of(unit))


def fields_of(unit: Unit) -> Fields:
    source_tags, target_tags = (
        json.dumps(side.tags, ensure_ascii=False) if side.tags else "" for side in (unit.source, unit.target)
    )
    return unit.source.text, source_tags, unit.target.text, target_tags


def id_of(fields: Fields) -> int:
    content = "".join(f"{len(field)}:{field}" for field in fields)
    return int.from_bytes(hashlib.blake2b(content.encode(), digest_size=8).digest())
