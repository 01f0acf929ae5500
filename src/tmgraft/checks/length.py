"""A translation that is longer than its file allows."""

from tmgraft.checks.warnings import TranslationWarning
from tmgraft.formats.hints import LengthLimit


def check_length(text: str, limit: LengthLimit | None) -> list[TranslationWarning]:
    size = len(text.encode(errors="replace") if limit and limit.unit == "bytes" else text)
    if not limit or size <= limit.size:
        return []
    return [TranslationWarning("length", f"The translation has {size} {limit.unit}, and may have {limit.size}.")]
