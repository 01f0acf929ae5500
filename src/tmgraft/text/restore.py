"""Turn a draft in model words into text that can be delivered: case, spacing, protected values and tags."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from tmgraft.core.arrays import Array
from tmgraft.formats.arrays import load_arrays, load_json, save_arrays, save_json
from tmgraft.formats.segment import Segment
from tmgraft.text.layout import TagLayout
from tmgraft.text.meta_tags import without_meta_words
from tmgraft.text.prepare import NUMBER, Preparer, token_bounds
from tmgraft.text.protected import anchor_links, have_same_placeholders, settle_class_words
from tmgraft.text.reuse import stored_draft, stored_tags
from tmgraft.text.rules import TokenRules
from tmgraft.text.sentences import sentence_starts
from tmgraft.text.spacing import draft_gaps
from tmgraft.text.spelling import Speller
from tmgraft.text.types import Copied, Draft, Prepared, Span, Target


class Restorer:
    """`conventions` holds what was learned from the memory.

    Its keys are `source` and `target` (the languages), `spacing`, `numbers`, `spellings` (of words with irregular case
    or typography), `shared_words` (seen on both sides of a pair), `apostrophe`, and `outside` (for each side, how often
    a word stays before an opening tag). `token_rules` for each side, and the source's `abbreviations`, are not learned,
    but kept here so that the engine does not change with the installed ones.
    """

    def __init__(self, conventions: dict[str, Any], case_weights: Array) -> None:
        self.conventions, self.case_weights = conventions, case_weights
        self.source, self.target = (
            Preparer(conventions[side], TokenRules(**conventions["token_rules"][side])) for side in ("source", "target")
        )
        self.abbreviations = frozenset(conventions["abbreviations"])
        self.speller = Speller(conventions, case_weights, self.target)

    @classmethod
    def load(cls, folder: Path) -> Restorer:
        return cls(load_json(folder / "conventions.json"), load_arrays(folder, ["case"])["case"])

    def save(self, folder: Path) -> None:
        save_json(folder / "conventions.json", self.conventions)
        save_arrays(folder, {"case": self.case_weights})

    def restore(self, source: Prepared, draft: Draft) -> Target:
        source, draft, decoded = without_meta_words(source, draft)
        if not source.words:
            return Target(source.segment, source.segment.text, ())
        draft, values, moved = settle_class_words(source, draft)
        decoded = [(tag, bisect_left(moved, gap)) for tag, gap in decoded]
        layout = TagLayout(source, draft, self.conventions["outside"], decoded=decoded)
        tokens = self.speller.spell(source, draft, values, layout.opened, sentence_starts(source, self.abbreviations))
        segment, starts = layout.join(tokens, draft_gaps(self.conventions["spacing"], source, draft))
        copied = _copied(source, values.items(), tokens, starts)
        return Target(segment, segment.text, tuple(_spans(draft, tokens, starts)), copied)

    def reuse(
        self,
        source: Prepared,
        match_source: Prepared,
        match_target: Prepared,
        alignment: Sequence[Sequence[int]],
    ) -> Target:
        """The stored translation with the input's tags and protected values; verbatim for an exact match."""
        whole = stored_draft(source, match_source, match_target, alignment)
        bare, draft, _ = without_meta_words(source, whole)
        stored, target = match_source.bare or match_source, match_target.bare or match_target
        is_exact = bare.tokens == stored.tokens or bare.segment.text.split() == stored.segment.text.split()
        if not is_exact or not draft.words or not have_same_placeholders(bare, target):
            return self.restore(source, whole)
        # The white space round the segment belongs to the input's file, not to the translation.
        gaps = (bare.gaps[0], *target.gaps[1:-1], bare.gaps[-1])
        if gaps == target.gaps and (tags := stored_tags(bare, stored, target)) is not None:
            segment, starts = Segment(target.segment.text, tags), token_bounds(target)[::2]
        else:
            layout = TagLayout(bare, draft, self.conventions["outside"], with_breaks=False)
            segment, starts = layout.join(target.tokens, gaps)
        copied = _copied(bare, [(j, i) for i, j in anchor_links(bare, target)], target.tokens, starts)
        return Target(segment, segment.text, (Span(len(gaps[0]), len(segment.text) - len(gaps[-1]), "tm"),), copied)


def _copied(
    source: Prepared, values: Iterable[tuple[int, int]], tokens: Sequence[str], starts: Sequence[int]
) -> tuple[Copied, ...]:
    """`values` has the output and the input position of each protected token."""
    bounds = token_bounds(source)
    same = sorted((j, i) for j, i in values if tokens[j] == source.tokens[i] and source.words[i] != NUMBER)
    return tuple(Copied(starts[j], starts[j] + len(tokens[j]), bounds[2 * i]) for j, i in same)


def _spans(draft: Draft, tokens: Sequence[str], starts: Sequence[int]) -> Iterator[Span]:
    kinds = [origin.kind if origin else None for origin in draft.origins]
    for kind, run in groupby(range(len(tokens)), kinds.__getitem__):
        positions = list(run)
        yield Span(starts[positions[0]], starts[positions[-1]] + len(tokens[positions[-1]]), kind or "smt")
