"""A segment of text with its inline tags, and a pair of them."""

from typing import Any, Literal, NamedTuple

from tmgraft.formats.hints import LengthLimit
from tmgraft.formats.plurals import PluralForm, matching_context, wider_contexts

TagKind = Literal["open", "close", "lone"]


class Tag(NamedTuple):
    """An inline code that stands before character `offset` of its segment's text.

    `code` is the native code, which may be empty. An opening tag and its closing tag share a `pair` number that is
    unique in the segment; a lone tag has 0. `key` is the identity that the file gave the tag (TMX's `x`, XLIFF's
    `id`); it is carried to the translation untouched.
    """

    offset: int
    kind: TagKind
    code: str
    pair: int = 0
    key: str = ""


class Segment(NamedTuple):
    """Text without inline codes, and those codes in document order."""

    text: str
    tags: tuple[Tag, ...] = ()

    @classmethod
    def from_json(cls, value: list[Any]) -> Segment:
        """A segment from the nested lists that JSON makes of one."""
        return cls(value[0], tuple(Tag(*tag) for tag in value[1]))

    def native(self) -> str:
        """The text with each tag's native code in its place."""
        parts, position = [], 0
        for tag in self.tags:
            parts += [self.text[position : tag.offset], tag.code]
            position = tag.offset
        return "".join(parts) + self.text[position:]


class Unit(NamedTuple):
    """A source segment and its translation. `changed` is YYYYMMDDThhmmssZ, or empty when the file gives no date.

    `context` is the name under which the file keeps it apart from others with the same source, such as a `msgctxt`.
    `limit` is the file's for the translation. One form of a plural message has `plural`.
    `former_source` is the text that the translation was made for, if the file says that the source has changed since.
    """

    source: Segment
    target: Segment
    changed: str = ""
    context: str = ""
    limit: LengthLimit | None = None
    plural: PluralForm | None = None
    former_source: str = ""

    @property
    def contexts(self) -> list[str]:
        """The contexts under which the pair is stored."""
        return wider_contexts(matching_context(self.context, self.plural)) if self.context or self.plural else []
