"""What a syntax finds in a string, and how a syntax is described to the parser."""

import re
import string
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from enum import Enum, IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from tmgraft.formats.plurals import PluralForm
from tmgraft.formats.segment import Segment

# In the text that a pass sees, this stands for each character that an earlier pass has claimed.
CLAIMED = "\ufffc"
NO_SIGNS = (string.ascii_letters + string.digits + " ").encode() + bytes(range(ord("§") + 1, 256))
CACHED_SIGNS = 4096


class LimitError(ValueError):
    """A segment is past one of the stated limits. That is its own fault, and no reason to stop a job."""


class Kind(Enum):
    MARKUP = auto()  # a lone tag, or with `inner` a pair of tags round text to translate
    ARGUMENT = auto()  # a program fills it in, so a translation must have it too
    VERBATIM = auto()  # code, a name or an address; with `inner`, a pair of tags round that
    BREAK = auto()  # structure that stays in its place, and parts the text on either side
    MALFORMED = auto()  # kept as it is, with the warning in `value`
    ESCAPE = auto()  # another spelling of the character in `value`
    MNEMONIC = auto()  # the mark before a keyboard's access key
    SHIELD = auto()  # plain text in which later passes must find nothing


class Phase(IntEnum):
    """Passes run in this order, whichever syntaxes they belong to."""

    OWN = auto()
    MESSAGES = auto()
    BLOCKS = auto()
    CODE = auto()
    MARKUP = auto()
    ADDRESSES = auto()
    ARGUMENTS = auto()
    EMPHASIS = auto()
    MNEMONICS = auto()


def _unchanged(segment: Segment) -> Segment:
    return segment


class Branch(NamedTuple):
    """Characters `start:stop` are a segment of their own.

    `name` pairs it with the same branch of a translation, and `context` picks among stored translations. `unwrap`
    makes it ready for translating, and `wrap` fits the result back in. `#` is an argument if it `has_number`, and
    `names` are words that are kept. The whole translation has so many `copies` of these characters, and
    none if the target language has no use for the branch. A `plural` form `is_added` if the string itself lacks it.
    """

    start: int
    stop: int
    name: str
    context: str = ""
    has_number: bool = False
    names: frozenset[str] = frozenset()
    unwrap: Callable[[Segment], Segment] = _unchanged
    wrap: Callable[[Segment], Segment] = _unchanged
    copies: int = 1
    plural: PluralForm | None = None
    is_added: bool = False


# How to write a construct that holds segments: characters of the source, new text, and translated branches.
Template = Sequence[range | str | Branch]


class Construct(NamedTuple):
    """Characters `start:stop`. For a pair of tags, `inner` is the text between the two."""

    kind: Kind
    start: int
    stop: int
    inner: tuple[int, int] | None = None
    value: str = ""
    template: Template = ()


class Scan(NamedTuple):
    """A string as one pass sees it: `text` is `raw` with the claimed characters masked.

    The syntax is `declared` by a flag or by the user, is `usual` in this job, or else is only evident in this string.
    """

    text: str
    raw: str
    declared: bool
    usual: bool
    languages: tuple[str, str]
    branch: Branch | None


Pass = Callable[[Scan], Iterable[Construct]]


class Syntax(NamedTuple):
    """If there are `signs`, a string needs one to be looked at. It has the syntax if `evidence` finds something,
    which it can only with one of the signs in `telling`, if there are any.

    A translation gets none of the signs in `reserved` that its source lacks, and none in `loose` starts a word of it.
    `escape` gives the edits that keep a translation's own characters from being read as syntax. Where there is no
    such spelling, `misread` finds the text that would be, and a translation may have no more of it than its source.

    One that `is_optional_in_memory` is read in a memory only if the build found it usual there. An engine's stored word
    links hold only as long as its memory is read as it was then.
    """

    name: str
    signs: str
    evidence: Callable[[str], object]
    passes: Mapping[Phase, Pass]
    reserved: str = ""
    escape: Callable[[Scan], Iterable[tuple[int, str]]] | None = None
    loose: str = ""
    misread: re.Pattern[str] | None = None
    telling: str = ""
    is_optional_in_memory: bool = False

    def may_be_in(self, characters: frozenset[str]) -> bool:
        return not self.signs or not characters.isdisjoint(self.signs)


def signs_in(text: str) -> frozenset[str]:
    """The characters that could be a syntax's signs, which are ASCII or `§`. This is far quicker than a set of all."""
    return _characters(text.encode("latin-1", "ignore").translate(None, NO_SIGNS))


@lru_cache(maxsize=CACHED_SIGNS)
def _characters(signs: bytes) -> frozenset[str]:
    return frozenset(signs.decode("latin-1"))


def each(kind: Kind, pattern: re.Pattern[str], text: str, value: str = "") -> Iterator[Construct]:
    """A construct for each match. A group named `inner` makes it a pair."""
    for found in pattern.finditer(text):
        inner = found.span("inner") if "inner" in pattern.groupindex and found["inner"] is not None else None
        yield Construct(kind, *found.span(), inner, value)
