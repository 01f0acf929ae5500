"""Findings with their place in a file, and the ways to leave some out: a list of what to ignore, and a baseline."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from tmgraft.checks.checker import Checked
from tmgraft.checks.ignoring import Ignored
from tmgraft.core.errors import InputError
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.checksums import digest_of
from tmgraft.core.files.decoding import read_lines
from tmgraft.core.files.sources import file_source
from tmgraft.formats.labelled import Labelled

# An entry's comment may say "tmgraft-ignore: number, link". A PO entry may also have Weblate's kind of flag.
IN_COMMENT, FLAG = re.compile(r"tmgraft-ignore:([\w ,]*)"), "ignore-"


class Placed(NamedTuple):
    """A checked pair, with the file, line and key at which it was read."""

    checked: Checked
    pair: Labelled
    language: str

    def fingerprints(self) -> list[str]:
        """Name each finding by its entry and texts. The name survives moved lines, but not a new translation."""
        texts = [side.native() for side in self.checked.unit[:2]]
        entry = [Path(self.pair.file).as_posix(), self.pair.key, self.language, *texts]
        return [digest_of([*entry, one.kind]) for one in self.checked.findings]

    def keeping(self, are_kept: Iterable[bool]) -> Placed:
        findings = [one for one, is_kept in zip(self.checked.findings, are_kept, strict=True) if is_kept]
        return self._replace(checked=self.checked._replace(findings=findings))


def without_ignored(placed: Placed, ignored: Sequence[Ignored]) -> Placed:
    own = {flag.removeprefix(FLAG) for flag in placed.pair.flags if flag.startswith(FLAG)}
    own.update(kind for kinds in IN_COMMENT.findall(placed.pair.comment) for kind in re.findall(r"\w+", kinds))
    kinds = (one.kind for one in placed.checked.findings)
    return placed.keeping(
        not own & {kind, "all"} and not any(one.covers(kind, placed.language, placed.pair) for one in ignored)
        for kind in kinds
    )


def write_baseline(path: Path, found: Sequence[Placed]) -> None:
    """Write a sorted line for each finding, so that two versions of the file can be merged."""
    records = (
        {"file": one.pair.file, "key": one.pair.key, "language": one.language, "kind": finding.kind, "id": name}
        for one in found
        for finding, name in zip(one.checked.findings, one.fingerprints(), strict=True)
    )
    lines = sorted(json.dumps(record, ensure_ascii=False) + "\n" for record in records)
    write_atomically(path, "".join(lines).encode(errors="replace"))


def without_baseline(found: Sequence[Placed], path: Path) -> list[Placed]:
    accepted = Counter[str]()
    for number, line in enumerate(read_lines(file_source(path)), start=1):
        try:
            accepted.update([str(json.loads(line)["id"])] if line.strip() else [])
        except ValueError, KeyError, TypeError, RecursionError:
            remedy = "Mend the line, or write the file anew with --update-baseline."
            raise InputError(f"{path}, line {number} is no finding of a baseline. {remedy}") from None

    def is_new(name: str) -> bool:
        accepted[name] -= 1
        return accepted[name] < 0

    return [one.keeping(map(is_new, one.fingerprints())) for one in found]
