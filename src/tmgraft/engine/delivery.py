"""Put translations in their file, with their warnings beside them."""

from collections.abc import Sequence

from tmgraft.engine.translation import Translation
from tmgraft.formats.bilingual.lines import Document, LineDocument
from tmgraft.formats.segment import Segment


def deliver(document: Document, translations: Sequence[Translation], min_confidence: float = 0.0) -> bytes:
    """A unit under `min_confidence` stays unfilled. In plain text its line is empty, as the source would mislead."""
    unfilled = Segment("") if isinstance(document, LineDocument) else None
    segments = [
        unfilled if one.confidence < min_confidence else None if one.error else one.segment for one in translations
    ]
    notes = [
        [f"{warning.kind}: {' '.join(warning.message.split())}" for warning in one.warnings] if segment else []
        for one, segment in zip(translations, segments, strict=True)
    ]
    return document.filled(segments, notes)
