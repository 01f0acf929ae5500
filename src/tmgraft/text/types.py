"""What the text layer hands to a translation mode, and what it takes back."""

from typing import Literal, NamedTuple

from tmgraft.formats.segment import Segment

CLASS_PREFIX = "⟦"


def is_class_word(word: str) -> bool:
    """Whether a model word, such as ⟦number⟧, stands for a protected token whose text the output must keep."""
    return word.startswith(CLASS_PREFIX)


class Prepared(NamedTuple):
    """A segment as the models see it, with all that is needed to give it back exactly.

    In `segment`, markup that was escaped text has become tags. `tokens` are slices of its text, `gaps` the white space
    before each token and after the last, and `words` the lowercased, masked model word for each token.
    """

    segment: Segment
    tokens: tuple[str, ...]
    gaps: tuple[str, ...]
    words: tuple[str, ...]


class Term(NamedTuple):
    """Input words `start:stop` must be translated as `target`."""

    start: int
    stop: int
    target: Prepared


class Origin(NamedTuple):
    """An output word is token `position` of a stored translation or glossary term, and keeps its case and spacing."""

    target: Prepared
    position: int
    kind: Literal["tm", "glossary"] = "tm"


class Draft(NamedTuple):
    """A translation in model words. `origins` has one entry a word: None where the statistical models chose it.

    `alignment` holds (input position, output position) pairs.
    """

    words: list[str]
    alignment: list[tuple[int, int]]
    origins: list[Origin | None]

    def extend(self, part: "Draft", input_shift: int = 0) -> None:
        """Append a part whose input positions count from `input_shift`."""
        self.alignment.extend((source + input_shift, len(self.words) + target) for source, target in part.alignment)
        self.words.extend(part.words)
        self.origins.extend(part.origins)


class Span(NamedTuple):
    """Characters `start:stop` of a translation's tag-free text, and where they came from."""

    start: int
    stop: int
    origin: Literal["tm", "smt", "glossary"]


class Restored(NamedTuple):
    """A deliverable translation. `segment` carries exactly the input's `Tag`s, so that it can be written to the input's
    file: markup that came as escaped text is escaped text again. `text` is free of both kinds of tag.
    """

    segment: Segment
    text: str
    spans: tuple[Span, ...]
