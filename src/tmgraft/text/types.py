"""What the text layer hands to a translation mode, and what it takes back."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from tmgraft.formats.segment import Segment
from tmgraft.text.syntax.constructs import Kind

CLASS_PREFIX = "⟦"


def is_class_word(word: str) -> bool:
    """Whether a model word, such as ⟦number⟧, stands for a protected token whose text the output must keep."""
    return word.startswith(CLASS_PREFIX)


class Signs(NamedTuple):
    """Model words that a translation may not add, and those that may not start one of its words."""

    reserved: frozenset[str] = frozenset()
    loose: frozenset[str] = frozenset()


class Prepared(NamedTuple):
    """A segment as the models see it, with all that is needed to give it back exactly.

    In `segment`, markup that was escaped text has become tags. `tokens` are slices of its text, `gaps` the white space
    before each token and after the last, and `words` the lowercased, masked model word for each token.

    `kept` has, by position, the kind of each token that a syntax or the tag map protects, and `signs` what its
    syntaxes forbid. If the models see tags as words, `bare` is the segment without those words.
    """

    segment: Segment
    tokens: tuple[str, ...]
    gaps: tuple[str, ...]
    words: tuple[str, ...]
    kept: Mapping[int, Kind] = {}
    signs: Signs = Signs()
    bare: Prepared | None = None


class Term(NamedTuple):
    """Input words `start:stop` must be translated as `target`. If they are the term's plural, it `is_inflected`.

    `others` are further translations that the glossary lists for the term. One that `is_corrected` comes from a
    correction, and not from the glossary.
    """

    start: int
    stop: int
    target: Prepared
    is_inflected: bool = False
    others: tuple[Prepared, ...] = ()
    is_corrected: bool = False


class Origin(NamedTuple):
    """An output word is token `position` of a stored translation or glossary term, and keeps its case and spacing."""

    target: Prepared
    position: int
    kind: Literal["tm", "glossary"] = "tm"


class Draft(NamedTuple):
    """A translation in model words. `origins` has one entry a word: None where the statistical models chose it.

    `alignment` holds (input position, output position) pairs, and `evidence` what the mode knows of its quality.
    """

    words: list[str]
    alignment: list[tuple[int, int]]
    origins: list[Origin | None]
    evidence: Mapping[str, float] = {}

    def extend(self, part: Draft, input_shift: int = 0) -> None:
        """Append a part whose input positions count from `input_shift`."""
        self.alignment.extend((source + input_shift, len(self.words) + target) for source, target in part.alignment)
        self.words.extend(part.words)
        self.origins.extend(part.origins)


class TextDraft(NamedTuple):
    """A finished translation. Its tags and placeholders are the numbered markers of `text/markers.py`."""

    text: str
    evidence: Mapping[str, float] = {}


class Span(NamedTuple):
    """Characters `start:stop` of a translation's tag-free text, and where they came from."""

    start: int
    stop: int
    origin: Literal["tm", "smt", "glossary"]


class Copied(NamedTuple):
    """Characters `start:stop` of a translation's text are the input's from `origin`."""

    start: int
    stop: int
    origin: int


class Target(NamedTuple):
    """A draft as text, with exactly the input's `Tag`s. `text` is free of tags of both kinds."""

    segment: Segment
    text: str
    spans: tuple[Span, ...]
    copied: tuple[Copied, ...] = ()
