"""Run the syntaxes' passes over a string, and settle which construct gets each character."""

import re
from collections.abc import Iterable, Iterator, Sequence

from tmgraft.formats.segment import Segment
from tmgraft.text.segments import tags_between
from tmgraft.text.syntax.constructs import CLAIMED, Construct, Kind, Phase, Scan, Syntax, each, signs_in
from tmgraft.text.syntax.detection import Chosen
from tmgraft.text.syntax.templates import holds_its_tags

ADDRESS = re.compile(
    r"(?:\b[a-z]{2,10}://|\bwww\.)[^\s<>\"\ufffc]*[^\s<>\"\ufffc*_~.,;:!?)\]]|\b[\w.+-]{1,64}@[\w-]++\.\w++"
)
# An address has underscores, ampersands and percent signs of its own. The tokeniser keeps it whole.
ADDRESSES = Syntax("addresses", "/.", bool, {Phase.ADDRESSES: lambda scan: each(Kind.SHIELD, ADDRESS, scan.text)})
UNCLAIMED = -1
TAG_OUTSIDE_BRANCH = "A tag of this message is not within one of its branches."


def claimed_ranges(construct: Construct) -> list[tuple[int, int]]:
    """A pair of tags leaves the text between them to others."""
    if construct.kind is Kind.MARKUP and construct.inner:
        return [(construct.start, construct.inner[0]), (construct.inner[1], construct.stop)]
    return [(construct.start, construct.stop)]


def find_constructs(segment: Segment, chosen: Sequence[Chosen], scan: Scan) -> list[Construct]:
    """A later construct may swallow earlier ones whole, as a link's address does a variable, but never cuts one."""
    raw, signs = segment.text, signs_in(segment.text)
    present = [one for one in chosen if one.syntax.may_be_in(signs)]
    if all(one.syntax is ADDRESSES for one in present):  # a shield alone changes nothing
        return []
    passes = sorted(((phase, n, run) for n, one in enumerate(present) for phase, run in one.syntax.passes.items()))
    claims = _Claims(raw)
    for _, number, run in passes:
        seen = scan._replace(text=claims.masked(), declared=present[number].declared, usual=present[number].usual)
        for construct in _clear_of_tags(run(seen), segment):
            claims.add(construct)
    found = [one for one in claims.accepted.values() if one.kind is not Kind.SHIELD]
    mnemonics = [one for one in found if one.kind is Kind.MNEMONIC]
    return [one for one in found if one not in mnemonics[1:]]  # a label has one access key


def _clear_of_tags(constructs: Iterable[Construct], segment: Segment) -> Iterator[Construct]:
    """Markup with one of the file's own tags inside it cannot become a tag, and is kept as text round that tag."""
    for construct in constructs:
        ranges = claimed_ranges(construct)
        if construct.inner and construct.kind is Kind.VERBATIM:
            ranges = claimed_ranges(construct._replace(kind=Kind.MARKUP))
        elif construct.kind is Kind.MNEMONIC:
            ranges = [(construct.start, construct.stop + 1)]  # no tag may part the mark from its key
        if not segment.tags or not any(tags_between(segment, *one) for one in ranges):
            yield construct
        elif construct.kind is Kind.ARGUMENT and construct.template and not holds_its_tags(segment, construct):
            yield Construct(Kind.MALFORMED, construct.start, construct.stop, value=TAG_OUTSIDE_BRANCH)
        elif construct.kind is Kind.MARKUP:
            yield from (Construct(Kind.VERBATIM, *one) for one in ranges)
        elif construct.kind not in (Kind.ESCAPE, Kind.MNEMONIC):
            yield construct._replace(inner=None)


class _Claims:
    def __init__(self, text: str) -> None:
        self.accepted: dict[int, Construct] = {}
        self._text, self._is_stale, self._count = text, False, 0
        self._characters: list[str] = []
        self._owners: list[int] = []

    def masked(self) -> str:
        if self._is_stale:
            self._text, self._is_stale = "".join(self._characters), False
        return self._text

    def add(self, construct: Construct) -> None:
        if not self._owners:
            self._characters, self._owners = list(self._text), [UNCLAIMED] * len(self._text)
        ranges = claimed_ranges(construct)
        if any(start == stop for start, stop in ranges) or any(self._is_inside_one(n) for one in ranges for n in one):
            return
        swallowed = {owner for start, stop in ranges for owner in self._owners[start:stop]} & self.accepted.keys()
        if any(claimed_ranges(self.accepted[owner]) == ranges for owner in swallowed):
            return
        for owner in swallowed:
            del self.accepted[owner]
        for start, stop in ranges:
            self._owners[start:stop], self._characters[start:stop] = (
                [self._count] * (stop - start),
                CLAIMED * (stop - start),
            )
        self.accepted[self._count], self._count, self._is_stale = construct, self._count + 1, True

    def _is_inside_one(self, position: int) -> bool:
        owners = self._owners
        return 0 < position < len(owners) and owners[position - 1] == owners[position] != UNCLAIMED
