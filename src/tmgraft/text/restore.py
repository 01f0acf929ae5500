"""Turn a draft in model words into text that can be delivered: case, spacing, protected values and tags."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from tmgraft.core.arrays import Array
from tmgraft.formats.arrays import load_arrays, load_json, save_arrays, save_json
from tmgraft.formats.segment import Segment
from tmgraft.text.layout import TagLayout
from tmgraft.text.markup import lower_markup, translate_attributes
from tmgraft.text.prepare import Preparer
from tmgraft.text.protected import have_same_placeholders, settle_class_words
from tmgraft.text.reuse import stored_draft, stored_tags
from tmgraft.text.rules import TokenRules
from tmgraft.text.spacing import draft_gaps
from tmgraft.text.spelling import Speller
from tmgraft.text.types import Draft, Prepared, Restored, Span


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
        self._speller = Speller(conventions, case_weights, self.target)

    @classmethod
    def load(cls, folder: Path) -> "Restorer":
        return cls(load_json(folder / "conventions.json"), load_arrays(folder, ["case"])["case"])

    def save(self, folder: Path) -> None:
        save_json(folder / "conventions.json", self.conventions)
        save_arrays(folder, {"case": self.case_weights})

    def restore(self, source: Prepared, draft: Draft, attributes: dict[str, str] | None = None) -> Restored:
        """`attributes` has translations for the input's `markup.attribute_texts`."""
        if not source.words:
            return _finished(source.segment, (), attributes)
        draft, values = settle_class_words(source, draft)
        layout = TagLayout(source, draft, self.conventions["outside"])
        tokens = self._speller.spell(source, draft, values, layout.opened)
        segment, starts = layout.join(tokens, draft_gaps(self.conventions["spacing"], source, draft))
        return _finished(segment, tuple(_spans(draft, tokens, starts)), attributes)

    def reuse(
        self,
        source: Prepared,
        match_source: Prepared,
        match_target: Prepared,
        alignment: Sequence[Sequence[int]],
        attributes: dict[str, str] | None = None,
    ) -> Restored:
        """The stored translation with the input's tags and protected values; verbatim for an exact match."""
        draft = stored_draft(source, match_source, match_target, alignment)
        if source.tokens != match_source.tokens or not draft.words or not have_same_placeholders(source, match_target):
            return self.restore(source, draft, attributes)
        # The white space round the segment belongs to the input's file, not to the translation.
        gaps = (source.gaps[0], *match_target.gaps[1:-1], source.gaps[-1])
        if gaps == match_target.gaps and (tags := stored_tags(source, match_source, match_target)) is not None:
            segment = Segment(match_target.segment.text, tags)
        else:
            layout = TagLayout(source, draft, self.conventions["outside"], with_breaks=False)
            segment, _ = layout.join(match_target.tokens, gaps)
        return _finished(segment, (Span(len(gaps[0]), len(segment.text) - len(gaps[-1]), "tm"),), attributes)


def _spans(draft: Draft, tokens: Sequence[str], starts: Sequence[int]) -> Iterator[Span]:
    kinds = [origin.kind if origin else None for origin in draft.origins]
    for kind, run in groupby(range(len(tokens)), kinds.__getitem__):
        positions = list(run)
        yield Span(starts[positions[0]], starts[positions[-1]] + len(tokens[positions[-1]]), kind or "smt")


def _finished(segment: Segment, spans: tuple[Span, ...], attributes: dict[str, str] | None) -> Restored:
    if attributes:
        segment = segment._replace(tags=tuple(translate_attributes(tag, attributes) for tag in segment.tags))
    return Restored(lower_markup(segment), segment.text, spans)
