"""The engine's memory: look segments up by id, or by similarity."""

import unicodedata
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.arrays import load_arrays
from tmgraft.formats.compact import load_compact
from tmgraft.formats.plurals import wider_contexts
from tmgraft.formats.segment import Segment
from tmgraft.memory.fuzzy import NO_HINTS, FuzzyArrays, character_type, encode, nearest
from tmgraft.memory.preferences import context_key
from tmgraft.memory.units import Units
from tmgraft.text.prepare import plain_text
from tmgraft.text.syntax.parser import lift_markup

DEFAULT_FLOOR, EXACT = 50.0, 100.0
# The exact search costs more the larger the memory and the lower the floor. With more source texts than one of these,
# it goes down to that floor only, and a weaker match is the best of those that share rare words with the input.
SURE_FLOORS = {20_000: DEFAULT_FLOOR, 200_000: 70.0}
# So many of a tag's fields give its place and kind, and those with its code.
PLACE, WITH_CODE = 2, 3
# Another translation of a source is a rival from this share of the chosen one's frequency on.
RIVAL_SHARE = 0.6
JAMO = range(0x1100, 0x1200)


class Match(NamedTuple):
    """`score` is 100 × (1 − Levenshtein distance / the longer length), over the characters of the plain texts."""

    id: int
    score: float
    source: Segment
    target: Segment


class ContextMatch(Match):
    """A pair that was stored in the input's context."""


class CorrectedMatch(Match):
    """A pair that the user gave as a correction."""


class RivalledMatch(Match):
    """A pair whose source the memory translates about as often, and as soundly, as `rival`, if that is not empty."""

    rival = ""


class LabelMatch(RivalledMatch):
    """A pair whose source is the input, which is a short label, in another case or with another final sign."""


class Ranking(NamedTuple):
    """How to choose among one source's translations: a lower `doubt` wins, and `parsed` finds a source's markup."""

    doubt: Callable[[Match], int] = lambda match: plain_text(match.source) == plain_text(match.target)
    parsed: Callable[[Segment], Segment] = lift_markup


class Matcher(Protocol):
    """What an engine needs of a memory."""

    def matches(
        self, segment: Segment, count: int, floor: float, exclude: frozenset[int], context: str = ""
    ) -> list[Match]: ...

    def get(self, segment_id: int) -> Match | None: ...


class Rows(Protocol):
    def __getitem__(self, row: int) -> Sequence[Segment]: ...


class Memory:
    def __init__(
        self, folder: Path, ranking: Ranking | None = None, texts: tuple[FuzzyArrays, Rows] | None = None
    ) -> None:
        """`texts` stand in for the folder's, which an older format holds in another form."""
        self.ranking = ranking or Ranking()
        # Gives the ids of pairs that are worth a look. Without it, even a large memory is searched in full.
        self.suggest: Callable[[Segment, frozenset[int]], Array] | None = None
        self.index, self._units = texts or (_load_index(folder), Units(folder))
        self.ids, self._text_rows, self._first_row = load_compact(
            folder, {"ids": np.uint64, "text_rows": None, "first_row": np.int64}
        ).values()
        self._preferences, self._contexts = np.ones((len(self.ids), 2), np.uint8), np.zeros(0, np.uint64)
        if (folder / "preferences.npy").exists():
            self._preferences = load_arrays(folder, ["preferences"])["preferences"]
        if (folder / "contexts.npy").exists():
            self._contexts = load_compact(folder, {"contexts": np.uint64})["contexts"]
        self._hidden = lru_cache(maxsize=4)(self._hidden_texts)

    @classmethod
    def load(cls, folder: Path) -> Memory:
        return cls(folder)

    def __len__(self) -> int:
        return len(self.ids)

    def get(self, segment_id: int) -> Match | None:
        row = row_of(self.ids, segment_id)
        return None if row is None else self._match(row, 0.0)

    def matches(
        self,
        segment: Segment,
        count: int = 1,
        floor: float = DEFAULT_FLOOR,
        exclude: frozenset[int] = frozenset(),
        context: str = "",
    ) -> list[Match]:
        """One match for each of the nearest source texts, best first. The best is exact if it reaches `floor`."""
        text = plain_text(segment)
        if not text:
            return []
        sure = max(
            (own for size, own in SURE_FLOORS.items() if self.suggest and len(self._first_row) > size), default=0
        )
        search = partial(nearest, self.index, encode(self.index, text), self._hidden(exclude), count)
        texts, scores = search(max(floor, sure) / EXACT, NO_HINTS)
        if scores[0] < 1 and self._has_marks:  # an engine of an earlier release indexed its texts as they were typed
            for form in {" ".join(lift_markup(segment).text.split()), unicodedata.normalize("NFD", text)} - {text}:
                other = nearest(self.index, encode(self.index, form), self._hidden(exclude), count, 1.0, NO_HINTS)
                texts, scores = other if other[1][0] == 1 else (texts, scores)
        if self.suggest and max(floor, EXACT * scores[0]) < sure:
            suggested = self._texts_of_rows[self.ids.searchsorted(self.suggest(segment, exclude))]
            texts, scores = search(1.0, np.append(texts[texts >= 0].astype(np.int32), suggested))
        found = zip(texts.tolist(), scores.tolist(), strict=True)
        return [self._preferred(text, 100 * score, segment, exclude, context) for text, score in found if text >= 0]

    def search(
        self, texts: Sequence[str], count: int = 1, floor: float = DEFAULT_FLOOR, exclude: Collection[int] = ()
    ) -> list[list[Match]]:
        hidden = frozenset(exclude)
        return [self.matches(Segment(text), count, floor, hidden) for text in texts]

    @cached_property
    def _has_marks(self) -> bool:
        """Whether the index has a combining mark, or one of the jamo that Korean syllables are taken apart into."""
        return any(unicodedata.combining(chr(one)) or one in JAMO for one in self.index.alphabet.tolist())

    @cached_property
    def _texts_of_rows(self) -> Array:
        texts = np.empty(len(self.ids), np.int32)
        texts[self._text_rows] = np.arange(len(self._first_row) - 1).repeat(np.diff(self._first_row))
        return texts

    def _hidden_texts(self, exclude: frozenset[int]) -> Array:
        """The texts that have no row left."""
        if not exclude:
            return np.zeros(len(self._first_row) - 1, np.bool_)
        hidden = np.isin(self.ids, np.array(list(exclude), np.uint64))
        return np.asarray(np.logical_and.reduceat(hidden[self._text_rows], self._first_row[:-1]))

    def _preferred(self, text: int, score: float, query: Segment, exclude: frozenset[int], context: str) -> Match:
        """Of a text's translations: one stored in this context, a sound one, one with the query's tags, the most
        frequent, then the newest.
        """
        rows = self._text_rows[self._first_row[text] : self._first_row[text + 1]].tolist()
        if len(rows) == 1 and not context:
            return self._match(rows[0], score)
        matches = {row: self._match(row, score) for row in rows if self.ids.item(row) not in exclude}
        for name in wider_contexts(context):
            if found := {row: ContextMatch(*one) for row, one in matches.items() if self._is_stored_in(one, name)}:
                matches = dict(found)
                break
        else:
            matches = {row: one for row, one in matches.items() if not self._is_for_one_number(one)} or matches
        if len(matches) == 1:
            return matches.popitem()[1]
        wordings = {row: plain_text(match.target) for row, match in matches.items()}
        frequency, newest, doubts = Counter[str](), Counter[str](), dict.fromkeys(wordings.values(), 0)
        for row, wording in wordings.items():
            count, date = self._preferences[row].tolist()
            frequency[wording], newest[wording] = frequency[wording] + count, max(newest[wording], date)
        if len(doubts) > 1:
            doubts = {wording: self.ranking.doubt(matches[row]) for row, wording in wordings.items()}
        wanted, sources = lift_markup(query).tags, {match.source for match in matches.values()}
        marked = {source: self.ranking.parsed(source).tags if len(sources) > 1 else () for source in sources}

        def rank(row: int) -> tuple[int, ...]:
            tags, wording = marked[matches[row].source], wordings[row]
            likeness = ([tag[:size] for tag in tags] == [tag[:size] for tag in wanted] for size in (WITH_CODE, PLACE))
            return -doubts[wording], *likeness, frequency[wording], newest[wording], *self._preferences[row].tolist()

        best = max(matches, key=rank)
        own = wordings[best]
        others = (one for one in doubts if doubts[one] <= doubts[own] and _letters(one) != _letters(own))
        rival = max(others, key=frequency.__getitem__, default=None)
        if rival is None or frequency[rival] < RIVAL_SHARE * frequency[own] or isinstance(matches[best], ContextMatch):
            return matches[best]
        rivalled = RivalledMatch(*matches[best])
        rivalled.rival = rival
        return rivalled

    def _is_stored_in(self, match: Match, context: str) -> bool:
        return row_of(self._contexts, context_key(match.id, context)) is not None

    def _is_for_one_number(self, match: Match) -> bool:
        """Whether a pair is only a plural message's form for 0 or 2, and so is wrong for any other number."""
        is_in = partial(self._is_stored_in, match)
        return any(map(is_in, ("zero", "two"))) and not any(map(is_in, ("few", "many", "other")))

    def _match(self, row: int, score: float) -> Match:
        return Match(self.ids.item(row), score, *self._units[row])


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).casefold()


def _load_index(folder: Path) -> FuzzyArrays:
    types = dict.fromkeys(FuzzyArrays._fields, np.int64) | dict.fromkeys(["alphabet", "planes"], np.uint32)
    return FuzzyArrays(
        **load_compact(folder, types | {"characters": character_type(load_arrays(folder, ["alphabet"])["alphabet"])})
    )


def row_of(ids: Array, segment_id: int) -> int | None:
    """A segment's place among sorted ids."""
    row = bisect_left(view := ids.data, segment_id)
    return row if row < len(view) and view[row] == segment_id else None
