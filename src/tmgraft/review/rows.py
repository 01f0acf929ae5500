"""One row of the editor: a message with a field for each of its forms."""

import json
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

from tmgraft.checks.warnings import HINT
from tmgraft.engine.summary import count_words
from tmgraft.formats.entries import Entry
from tmgraft.formats.hints import LengthLimit
from tmgraft.formats.labelled import Labelled
from tmgraft.formats.plurals import PluralForm
from tmgraft.formats.segment import Segment, Unit

# A row is `waiting` for its first draft. It is `fuzzy` if it shows an unconfirmed translation of its file's own.
State = Literal["waiting", "drafted", "fuzzy", "edited", "confirmed"]
STATES: tuple[State, ...] = get_args(State)
# Only the rows in these states are ever drafted.
UNTOUCHED: tuple[State, ...] = ("waiting", "drafted", "fuzzy")


@dataclass
class Row:
    """`entries`, `forms`, `texts` and `drafts` have an item for each field. `warnings` are about the `texts`.

    `version` counts a person's changes, and `revision` is the job's at the row's last change of any kind. The row
    needs a new draft if `due` is not 0; that is the revision at which it came to need one.
    """

    number: int
    entries: list[Entry]
    forms: list[list[str]]
    state: State
    texts: list[Segment]
    drafts: list[dict[str, Any]] = field(default_factory=list)
    warnings: list[dict[str, Any]] = field(default_factory=list)
    version: int = 0
    revision: int = 0
    due: int = 1
    is_redrafted: bool = False

    @classmethod
    def of(cls, number: int, entries: list[Entry], forms: list[list[str]]) -> Row:
        state: State = "fuzzy" if any(one.translation for one in entries) else "waiting"
        return cls(number, entries, forms, state, [one.translation or Segment("") for one in entries])

    @property
    def source(self) -> str:
        return "\n".join(dict.fromkeys(one.source.text for one in self.entries))

    @property
    def words(self) -> int:
        """A plural counts once, as translators quote it."""
        counted = self.entries[-1:] if self.entries[0].plural else self.entries
        return sum(count_words(one.source.text) for one in counted)

    @property
    def is_warned(self) -> bool:
        return any(one["severity"] != HINT for one in self.warnings)

    def pairs(self) -> list[Labelled]:
        """Return the fields as the checks and the memory take them."""
        return [
            Labelled(Unit(one.source, text, "", one.context, one.limit, one.plural), key=one.key, flags=one.flags)
            for one, text in zip(self.entries, self.texts, strict=True)
        ]

    def to_json(self) -> str:
        return json.dumps(vars(self) | {"entries": [one._asdict() for one in self.entries]}, default=sorted)

    @classmethod
    def from_json(cls, text: str) -> Row:
        own = json.loads(text)
        own |= {"entries": list(map(_entry, own["entries"])), "texts": list(map(Segment.from_json, own["texts"]))}
        return cls(**own)


def _entry(own: dict[str, Any]) -> Entry:
    return Entry(**own)._replace(
        source=Segment.from_json(own["source"]),
        flags=tuple(own["flags"]),
        limit=own["limit"] and LengthLimit(*own["limit"]),
        plural=own["plural"] and PluralForm(own["plural"][0], frozenset(own["plural"][1]), own["plural"][2]),
        translation=own["translation"] and Segment.from_json(own["translation"]),
    )
