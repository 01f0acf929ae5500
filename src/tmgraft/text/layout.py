"""Join output tokens and gaps into a segment that has the input's tags, with the right white space round each."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tmgraft.formats.segment import Segment, Tag
from tmgraft.text.prepare import JOINERS, tag_gaps, token_bounds
from tmgraft.text.projection import project_tags
from tmgraft.text.segments import is_well_nested, tags_between
from tmgraft.text.spacing import CLOSING, OPENING, is_unspaced
from tmgraft.text.types import Draft, Prepared, is_class_word

LINE_BREAK = "\0break"
# A word with a larger share of its uses before an opening tag, not after it, is taken for an article.
ARTICLE_SHARE = 0.5


class InputTag(NamedTuple):
    """A tag with the number of the input's gap that it stands in, and how far into that gap."""

    tag: Tag
    home: int
    shift: int


class TagLayout:
    """Where the input's tags go in one draft. A line break or tab between two words travels as if it were a tag.

    `outside` has, for the source and the target, how often each word stays before an opening tag. `decoded` has the
    tags that the models placed themselves, each with its gap; those places stand if they are complete and well nested.
    """

    def __init__(
        self,
        source: Prepared,
        draft: Draft,
        outside: Sequence[Mapping[str, float]],
        with_breaks: bool = True,
        decoded: Sequence[tuple[Tag, int]] = (),
    ) -> None:
        self._source, self._words = source, draft.words
        self._bounds = token_bounds(source)
        self._within = self._tags_within_copied_words(draft)
        self._at: dict[int, list[InputTag]] = {}
        if moving := self._moving_tags(with_breaks):
            tags, homes = [one.tag for one in moving], [one.home for one in moving]
            shares = self._outside_shares(draft, moving, *outside)
            links = _with_whole_compounds(draft)
            placed = _as_decoded(tags, decoded) or project_tags(tags, homes, len(source.words), links, shares)
            for index, gap in placed:
                self._at.setdefault(gap, []).append(moving[index])

    @property
    def opened(self) -> set[int]:
        """The output positions at which a tag opens."""
        return {gap for gap, here in self._at.items() if any(one.tag.kind == "open" for one in here)}

    def join(self, tokens: Sequence[str], gaps: Sequence[str]) -> tuple[Segment, list[int]]:
        """The segment, and where each token starts."""
        text, tags, starts = "", [], []
        for position, gap in enumerate(gaps):
            if position in self._at:
                gap, shifted = self._fill_gap(position, gap)
                tags += [tag._replace(offset=len(text) + shift) for tag, shift in shifted]
            text += gap
            if position < len(tokens):
                token = tokens[position]
                for index, shift in self._within.get(position, {}).items():
                    tags.append(self._source.segment.tags[index]._replace(offset=len(text) + min(shift, len(token))))
                starts.append(len(text))
                text += token
        return Segment(text, tuple(tags)), starts

    def _tags_within_copied_words(self, draft: Draft) -> dict[int, dict[int, int]]:
        """For an output word such as `H<sub>2</sub>O` or `<code>ls</code>`, its tags' indices and offsets in it."""
        source, within = self._source, {}
        copies = {i: j for i, j in reversed(draft.alignment) if draft.words[j] == source.words[i]}
        for token, copy in sorted(copies.items()) if source.segment.tags else ():
            start, stop = self._bounds[2 * token : 2 * token + 2]
            if copy not in within and (own := _own_tags(source.segment, start, stop, token in source.kept)):
                within[copy] = {n: source.segment.tags[n].offset - start for n in own}
        return within

    def _moving_tags(self, with_breaks: bool) -> list[InputTag]:
        source, gap_starts = self._source, [0, *self._bounds[1::2]]
        settled = {index for tags in self._within.values() for index in tags}
        moving = [
            InputTag(tag, home, max(tag.offset - gap_starts[home], 0))
            for index, (tag, home) in enumerate(zip(source.segment.tags, tag_gaps(source), strict=True))
            if index not in settled
        ]
        for home, gap in enumerate(source.gaps[1:-1] if with_breaks else (), start=1):
            if "\n" in gap or "\t" in gap:
                moving.append(InputTag(Tag(gap_starts[home], "lone", gap, 0, LINE_BREAK), home, 0))
        return sorted(moving, key=lambda one: one.tag.offset)

    def _outside_shares(
        self, draft: Draft, moving: list[InputTag], of_source: Mapping[str, float], of_target: Mapping[str, float]
    ) -> list[float]:
        """An article stays before an opening tag, unless it renders one that the input has just inside."""
        opened = {one.home for one in moving if one.tag.kind == "open"}
        shares = [of_target.get(word, 0.0) for word in draft.words]
        for origin, position in draft.alignment:
            word = self._source.words[origin]
            if origin in opened and (of_source.get(word, 0) > ARTICLE_SHARE or not word.isalnum()):
                shares[position] = 0.0
        return shares

    def _fill_gap(self, position: int, gap: str) -> tuple[str, list[tuple[Tag, int]]]:
        """The white space before an output word, and how far into it each of the tags there stands."""
        here = [one for one in self._at[position] if one.tag.key != LINE_BREAK]
        breaks = "".join(one.tag.code for one in self._at[position] if one.tag.key == LINE_BREAK)
        is_inner = 0 < position < len(self._words)
        if is_inner and breaks:
            gap = breaks
        elif any(map(self._stands_as_word, here)) and not gap.strip(" \u00a0\u202f"):
            return self._space_as_words(position, gap, here)
        elif is_inner and self._replace_a_space(here):
            gap = ""
        shifted, shift = [], 0
        for tag, home, own_shift in here:
            if gap == self._source.gaps[home] and (not is_inner or len(gap) > 1 or tag.kind == "lone"):
                shift = max(shift, min(own_shift, len(gap)))
            elif tag.kind == "open" or (tag.kind == "lone" and own_shift):
                shift = len(gap)
            shifted.append((tag, shift))
        return gap, shifted

    def _stands_as_word(self, one: InputTag) -> bool:
        """Whether a lone tag is spaced as a word is, like the variable or icon in `Click <x/> now` or `Click <x/>.`"""
        source = self._source
        if one.tag.kind != "lone" or not 0 < one.home < len(source.words) or not source.gaps[one.home]:
            return False
        is_free_before = one.shift > 0 or source.words[one.home - 1] in OPENING
        return is_free_before and (one.shift < len(source.gaps[one.home]) or not _is_word(source.words[one.home]))

    def _space_as_words(self, position: int, gap: str, here: list[InputTag]) -> tuple[str, list[tuple[Tag, int]]]:
        left = self._words[position - 1] if position else ""
        right = self._words[position] if position < len(self._words) else ""
        # At an edge of the output, or before a sign, the gap stays as it is. The tags get a space on their other side.
        left_clings = left in OPENING or is_unspaced(left) or (not gap and _is_word(right))
        before = gap if not left else " " * (not left_clings)
        after = gap if not right or (left and not _is_word(right)) else " " * (not is_unspaced(right))
        words = [number for number, one in enumerate(here) if self._stands_as_word(one)]
        text, shifted, last = "", [], here[words[0]]
        for number, one in enumerate(here):
            if not text and (number == words[0] or one.tag.kind == "open"):
                text = before
            if number in words and one.tag.offset != last.tag.offset:
                text, last = text + " ", one
            if number > words[-1] and one.tag.kind == "open":
                text, after = text + after, ""
            shifted.append((one.tag, len(text)))
        return text + after, shifted

    def _replace_a_space(self, here: list[InputTag]) -> bool:
        """Whether these tags stood in place of a space in the input, as `<br/>` or `</td><td>` do."""
        source, home, kinds = self._source, here[0].home, {one.tag.kind for one in here}
        if not 0 < home < len(source.words) or source.gaps[home] or any(one.home != home or one.shift for one in here):
            return False
        left, right = source.words[home - 1 : home + 1]
        needed_space = (_is_word(left) or left in CLOSING) and _is_word(right)
        return ("lone" in kinds or len(kinds) > 1) and needed_space and not (is_unspaced(left) or is_unspaced(right))


def _own_tags(segment: Segment, start: int, stop: int, with_enclosing: bool) -> range:
    """The tags inside a word, with their partners at its edges; and if asked, the pairs that enclose just this word."""
    tags, inside, near = segment.tags, tags_between(segment, start, stop), tags_between(segment, start, stop, True)
    pairs = {tags[n].pair for n in inside}
    if with_enclosing:
        opened = {tags[n].pair for n in near if tags[n].kind == "open" and tags[n].offset == start}
        pairs |= opened & {tags[n].pair for n in near if tags[n].kind == "close" and tags[n].offset == stop}
    own = [n for n in near if n in inside or (tags[n].pair and tags[n].pair in pairs)]
    block = range(own[0], own[-1] + 1) if own else range(0)
    # A pair that reaches out of the word, or that crosses a tag at its edge, has to move as a whole.
    return block if is_well_nested([tags[n] for n in block]) else range(0)


def _with_whole_compounds(draft: Draft) -> Sequence[tuple[int, int]]:
    """A part of a hyphenated word that has no link takes those of the part beside it, so that no tag cuts it off."""
    hyphens = [n for n, word in enumerate(draft.words[1:-1], start=1) if word == JOINERS["-"]]
    if not hyphens:
        return draft.alignment
    sources: list[list[int]] = [[] for _ in draft.words]
    for source, target in draft.alignment:
        sources[target].append(source)
    for part, beside in [(n + 1, n - 1) for n in hyphens] + [(n - 1, n + 1) for n in reversed(hyphens)]:
        sources[part] = sources[part] or sources[beside]
    return [(source, target) for target, own in enumerate(sources) for source in own]


def _as_decoded(tags: list[Tag], decoded: Sequence[tuple[Tag, int]]) -> list[tuple[int, int]]:
    indices: dict[Tag, list[int]] = {}
    for index, tag in enumerate(tags if decoded else ()):
        indices.setdefault(tag, []).append(index)
    placed = [(indices[tag].pop(0), gap) for tag, gap in decoded if indices.get(tag)]
    return placed if len(placed) == len(tags) and is_well_nested([tags[index] for index, _ in placed]) else []


def _is_word(word: str) -> bool:
    return word[:1].isalnum() or is_class_word(word)
