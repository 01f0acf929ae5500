"""The engine's memory: look segments up by id, or by similarity."""

import json
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np
from xxhash import xxh3_64_intdigest

from tmgraft.core.arrays import Array
from tmgraft.formats.arrays import load_arrays
from tmgraft.formats.segment import Segment
from tmgraft.memory.fuzzy import FuzzyArrays, encode, nearest
from tmgraft.text.prepare import plain_text
from tmgraft.text.syntax.parser import lift_markup

DEFAULT_FLOOR, EXACT = 50.0, 100.0
# So many of a tag's fields give its place and kind, and those with its code.
PLACE, WITH_CODE = 2, 3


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


class Memory:
    def __init__(self, folder: Path, ranking: Ranking | None = None) -> None:
        self.ranking = ranking or Ranking()
        self.index = FuzzyArrays(**load_arrays(folder, FuzzyArrays._fields))
        arrays = load_arrays(folder, ["ids", "units", "first_byte", "text_rows", "first_row"])
        self.ids, self._units, self._first_byte, self._text_rows, self._first_row = arrays.values()
        self._preferences = np.ones((len(self.ids), 2), np.int64)
        if (folder / "preferences.npy").exists():
            self._preferences = load_arrays(folder, ["preferences"])["preferences"]
        self._contexts = np.zeros(0, np.uint64)
        if (folder / "contexts.npy").exists():
            self._contexts = load_arrays(folder, ["contexts"])["contexts"]
        self._hidden = lru_cache(maxsize=4)(self._hidden_texts)

    @classmethod
    def load(cls, folder: Path) -> "Memory":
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
        texts, scores = nearest(self.index, encode(self.index, text), self._hidden(exclude), count, floor / 100)
        found = zip(texts.tolist(), scores.tolist(), strict=True)
        return [self._preferred(text, 100 * score, segment, exclude, context) for text, score in found if text >= 0]

    def search(
        self, texts: Sequence[str], count: int = 1, floor: float = DEFAULT_FLOOR, exclude: Collection[int] = ()
    ) -> list[list[Match]]:
        hidden = frozenset(exclude)
        return [self.matches(Segment(text), count, floor, hidden) for text in texts]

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
        matches = {row: self._match(row, score) for row in rows if int(self.ids[row]) not in exclude}
        in_context: dict[int, Match] = {
            row: ContextMatch(*match)
            for row, match in matches.items()
            if context and row_of(self._contexts, context_key(match.id, context)) is not None
        }
        matches = in_context or matches
        if len(matches) == 1:
            return matches.popitem()[1]
        wordings = {row: plain_text(match.target) for row, match in matches.items()}
        frequency, newest, doubts = Counter[str](), Counter[str](), dict.fromkeys(wordings.values(), 0)
        for row, wording in wordings.items():
            frequency[wording] += self._preferences[row, 0]
            newest[wording] = max(newest[wording], self._preferences[row, 1])
        if len(doubts) > 1:
            doubts = {wording: self.ranking.doubt(matches[row]) for row, wording in wordings.items()}
        wanted = lift_markup(query).tags

        def rank(row: int) -> tuple[int, ...]:
            tags, wording = self.ranking.parsed(matches[row].source).tags, wordings[row]
            likeness = ([tag[:size] for tag in tags] == [tag[:size] for tag in wanted] for size in (WITH_CODE, PLACE))
            return -doubts[wording], *likeness, frequency[wording], newest[wording], *self._preferences[row]

        return matches[max(matches, key=rank)]

    def _match(self, row: int, score: float) -> Match:
        sides = json.loads(self._units[self._first_byte[row] : self._first_byte[row + 1]].tobytes())
        source, target = map(Segment.from_json, sides)
        return Match(int(self.ids[row]), score, source, target)


def context_key(segment_id: int, context: str) -> int:
    """Stands for a pair having been stored under a context."""
    return xxh3_64_intdigest(context.encode(errors="replace"), segment_id)


def row_of(ids: Array, segment_id: int) -> int | None:
    """A segment's place among sorted ids."""
    row = int(ids.searchsorted(np.uint64(segment_id)))
    return row if row < len(ids) and int(ids[row]) == segment_id else None
