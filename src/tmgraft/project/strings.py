"""The strings of one language of a project, each with its state."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, get_args

from tmgraft.formats.entries import Entry
from tmgraft.formats.keyed.locale_file import LocaleFile
from tmgraft.formats.keyed.messages import Form, Message, Pair
from tmgraft.formats.keyed.record import Line, Record
from tmgraft.formats.segment import Unit

State = Literal["translated", "drafted", "stale", "missing"]
STATES: tuple[State, ...] = get_args(State)


@dataclass(frozen=True, slots=True)
class String:
    """One text of a message in one language. A plural or an array is several strings, which differ in `form`.

    `file` is the translation's path from the project's folder. `is_ours` is true of a draft that tmgraft wrote and
    nobody has touched. `recorded` is its line for the record.
    """

    language: str
    file: str
    key: str
    form: Form
    source: str
    target: str | None
    state: State
    is_ours: bool
    recorded: Line = field(compare=False, repr=False)
    locale_file: LocaleFile = field(compare=False, repr=False)
    original: Message = field(compare=False, repr=False)
    pair: Pair = field(compare=False, repr=False)

    @property
    def name(self) -> str:
        """The key, with the form if there are several."""
        return f"{self.key}[{self.form[-1]}]" if self.form else self.key

    @property
    def line(self) -> int:
        """The line of the message in `file`, or 0 if it is not there."""
        return own.line if (own := self.locale_file.messages.get(self.key)) else 0

    @property
    def place(self) -> str:
        """The file and line for a person to look at, which are the source's if the translation is not there."""
        source = self.locale_file.source
        return f"{source.name}:{self.original.line}" if source and not self.line else f"{self.file}:{self.line}"

    @property
    def unit(self) -> Unit:
        return self.locale_file.unit(self.original, self.pair)

    @property
    def entry(self) -> Entry:
        one, source = self.original, self.unit.source
        return Entry(
            source, one.context, one.flags, one.limit, self.key, one.comment, self.file, self.line, self.pair.plural
        )


def strings_of(file: LocaleFile, originals: Iterable[Message], language: str, record: Record) -> Iterator[String]:
    """Where a format has a mark for drafts, that mark decides what is one. Elsewhere the record does."""
    for original in originals:
        own = file.messages.get(original.key)
        for pair in file.pairs(original):
            now = Line.of(file.name, original.key, pair.form, pair.source, pair.target or "")
            state: State = "missing"
            known, is_ours = now, False
            if own and pair.target is not None:
                known = record.line_for(now)
                is_draft = pair.form in own.drafts if file.is_bilingual else bool(known.draft)
                is_ours = is_draft and bool(known.draft)
                known = known if is_ours else now if is_draft else known._replace(draft="")
                state = "stale" if known.source != now.source else "drafted" if is_draft else "translated"
            texts = pair.form, pair.source, pair.target
            yield String(language, file.name, original.key, *texts, state, is_ours, known, file, original, pair)


def by_message(strings: Iterable[String]) -> list[list[String]]:
    messages: dict[tuple[str, str], list[String]] = {}
    for one in strings:
        messages.setdefault((one.file, one.key), []).append(one)
    return list(messages.values())


def state_of(message: Iterable[String]) -> State:
    """A message is as far from done as the worst of its strings."""
    return max((one.state for one in message), key=STATES.index)


@dataclass
class Survey:
    """What a language's files hold. Each of the `faults` names a file that could not be read, and so is left out."""

    language: str
    record: Record
    strings: list[String] = field(default_factory=list)
    files: dict[str, LocaleFile] = field(default_factory=dict)
    stamps: dict[str, tuple[int, int, int] | None] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def counts(self) -> dict[State, int]:
        """Return the number of messages in each state."""
        counts = Counter(map(state_of, by_message(self.strings)))
        return {state: counts[state] for state in STATES}

    def memory(self) -> list[Unit]:
        """Return what people have translated. Drafts and stale translations are not learned from."""
        return [one.unit for one in self.strings if one.state == "translated" and (one.target or "").strip()]

    def record_lines(self) -> set[Line]:
        """A draft that is out of sight stays in the record, in case it comes back. So does all of a faulty file."""
        present = [one for one in self.strings if one.target is not None]
        places, drafts = {one.recorded.place for one in present}, {one.recorded[1:3] for one in present if one.is_ours}
        unseen = (line for line in self.record.lines if line.place not in places)
        kept = {line for line in unseen if self.faults or (line.draft and line[1:3] not in drafts)}
        # A source text that is part of its key cannot change, so there is nothing to remember about it.
        needed = (
            one
            for one in present
            if one.is_ours or not (one.locale_file.is_bilingual and one.key.endswith((one.source, f"{one.source}|")))
        )
        return kept | {one.recorded for one in needed}
