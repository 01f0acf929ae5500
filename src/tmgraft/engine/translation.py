"""What an engine gives back."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tmgraft.checks.warnings import TranslationWarning
from tmgraft.core.arrays import Array
from tmgraft.formats.segment import Segment
from tmgraft.text.types import Span


@dataclass(frozen=True)
class Translation:
    """`source` and `translation` show tags as their native code, `text` has none, and `spans` index `text`.

    `fms` is the best match's score from 0 to 100, and `confidence` the expected 1 − TER. After a failure `error` says
    why, and the translation is the source. `segment` is the translation for file writers, and `words` for the models.
    """

    source: str
    translation: str
    text: str
    mode: str
    fms: float
    match: dict[str, str] | None
    spans: tuple[Span, ...]
    confidence: float
    error: str | None
    segment: Segment
    words: tuple[str, ...] = ()
    warnings: list[TranslationWarning] = field(default_factory=list)

    def as_json(self, min_confidence: float = 0.0) -> dict[str, Any]:
        """With a `min_confidence`, `filled` says whether a file would get this translation."""
        record = {name: getattr(self, name) for name in ("source", "translation", "text", "mode", "fms", "match")}
        spans = [span._asdict() | {"text": self.text[span.start : span.stop]} for span in self.spans]
        record |= {"spans": spans, "confidence": self.confidence, "warnings": [one.as_json() for one in self.warnings]}
        record |= {"filled": self.confidence >= min_confidence} if min_confidence else {}
        return record | ({"error": self.error} if self.error else {})


class Explanation(NamedTuple):
    """The three linked trees of an input, its best match and that match's translation, as tokens and span links."""

    input_text: str
    match_text: str
    input_words: tuple[str, ...]
    match_words: tuple[str, ...]
    translation_words: tuple[str, ...]
    input_links: Array
    tree_links: Array
