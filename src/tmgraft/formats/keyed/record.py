"""The record of one language: which source text each translation was made for, and which translations are drafts.

A line holds checksums of a string's place, its source and its translation. A draft's line goes on with the word
`draft` and the key. Lines are sorted and independent, so two versions merge by keeping the lines of both.
"""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

STATE = ".tmgraft"
LINE = re.compile(r"(?m)^([0-9a-f]{12}) ([0-9a-f]{8}) ([0-9a-f]{8})(?: draft (.*?))?[ \r]*$")
LONGEST_KEY = 60


def checksum(text: str, size: int = 4) -> str:
    return hashlib.blake2b(text.encode(errors="surrogatepass"), digest_size=size).hexdigest()


def record_path(root: Path, language: str) -> Path:
    return root / STATE / "record" / f"{language}.txt"


class Line(NamedTuple):
    """`draft` is the key of a draft, for those who read the record, and is empty for a person's translation."""

    place: str
    source: str
    target: str
    draft: str = ""

    @classmethod
    def of(cls, file: str, key: str, form: Iterable[str], source: str, target: str, is_draft: bool = False) -> Line:
        name = "".join(filter(str.isprintable, key[:LONGEST_KEY])).strip() or "-" if is_draft else ""
        return cls(checksum("\0".join([file, key, *form]), 6), checksum(source), checksum(target), name)

    def __str__(self) -> str:
        return " ".join([*self[:3], *(["draft", self.draft] if self.draft else [])])


class Record:
    def __init__(self, path: Path) -> None:
        """Any other line is passed over, such as the markers that a merge has left."""
        text = path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
        self.lines = {Line(*found) for found in LINE.findall(text)}
        self._by_place = defaultdict[str, list[Line]](list)
        for line in sorted(self.lines):
            self._by_place[line.place].append(line)
        self._drafts = {line[1:3]: line for line in sorted(self.lines) if line.draft}

    def line_for(self, now: Line) -> Line:
        """Return what is recorded about a translation as it is `now`. If nothing is, a person has just written it.

        A draft is still known after its key or its file has been renamed.
        """
        known = [line for line in self._by_place.get(now.place, ()) if line.target == now.target]
        if known:
            return min(known, key=lambda line: (line.source != now.source, bool(line.draft)))
        moved = now.place not in self._by_place and self._drafts.get(now[1:3])
        return moved._replace(place=now.place) if moved else now

    def doubtful_targets(self) -> set[str]:
        """Return the checksums of the translations that are known only as drafts."""
        return {line.target for line in self.lines if line.draft} - {one.target for one in self.lines if not one.draft}
