"""Turn a draft in model words into text that can be delivered: case, spacing, protected values and tags."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from tmgraft.formats.arrays import Array, load_arrays, load_json, save_arrays, save_json
from tmgraft.formats.segment import Segment
from tmgraft.text.case import CAPITALISED, LOWER, UPPER, case_features, case_of, first_sources, first_word, has_case
from tmgraft.text.layout import lay_out, tags_to_place
from tmgraft.text.markup import lower_markup, translate_attributes
from tmgraft.text.numbers import format_number
from tmgraft.text.prepare import NUMBER, Preparer, unmask
from tmgraft.text.projection import project_tags
from tmgraft.text.protected import placeholders, settle_class_words
from tmgraft.text.reuse import stored_draft, stored_tags
from tmgraft.text.spacing import inner_gaps
from tmgraft.text.types import Draft, Origin, Prepared, Restored, Span, is_class_word


class Restorer:
    """`habits` holds what was learned from the memory.

    Its keys are `source` and `target` (the languages), `spacing`, `numbers`, `spellings` (of words with irregular case
    or typography), `apostrophe`, and `outside` (for each side, how often a word stays before an opening tag).
    """

    def __init__(self, habits: dict[str, Any], case_weights: Array) -> None:
        self.habits, self.case_weights = habits, case_weights
        self.source, self.target = Preparer(habits["source"]), Preparer(habits["target"])

    @classmethod
    def load(cls, folder: Path) -> "Restorer":
        return cls(load_json(folder / "habits.json"), load_arrays(folder, ["case"])["case"])

    def save(self, folder: Path) -> None:
        save_json(folder / "habits.json", self.habits)
        save_arrays(folder, {"case": self.case_weights})

    def restore(self, source: Prepared, draft: Draft, attributes: dict[str, str] | None = None) -> Restored:
        """`attributes` has translations for the input's `markup.attribute_texts`."""
        if not source.words:
            return _finished(source.segment, (), attributes)
        draft, values = settle_class_words(source, draft)
        tags, homes = tags_to_place(source)
        placed = []
        if tags:
            outside = self._outside(
                source, draft, {home for tag, home in zip(tags, homes, strict=True) if tag.kind == "open"}
            )
            placed = project_tags(tags, homes, len(source.words), draft.alignment, outside)
        opened = {gap for index, gap in placed if tags[index].kind == "open"}
        tokens = self._tokens(source, draft, values, opened)
        segment, starts = lay_out(source, tokens, self._gaps(source, draft), tags, homes, placed)
        kinds = [origin.kind if origin else "smt" for origin in draft.origins]
        runs = [(kind, list(run)) for kind, run in groupby(range(len(tokens)), kinds.__getitem__)]
        spans = tuple(Span(starts[run[0]], starts[run[-1]] + len(tokens[run[-1]]), kind) for kind, run in runs)  # type: ignore[arg-type]
        return _finished(segment, spans, attributes)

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
        if source.tokens != match_source.tokens or placeholders(source) != placeholders(match_target):
            return self.restore(source, draft, attributes)
        # The white space round the segment belongs to the input's file, not to the translation.
        target = match_target._replace(gaps=(source.gaps[0], *match_target.gaps[1:-1], source.gaps[-1]))
        tags = stored_tags(source, match_source, match_target) if target.gaps == match_target.gaps else None
        if tags is not None:
            segment = Segment(match_target.segment.text, tags)
        else:
            own = source._replace(gaps=tuple(" " * len(gap) for gap in source.gaps))
            own_tags, homes = tags_to_place(own)
            placed = project_tags(
                own_tags, homes, len(source.words), draft.alignment, self._outside(source, draft, set(homes))
            )
            segment, _ = lay_out(source, target.tokens, target.gaps, own_tags, homes, placed)
        span = Span(len(target.gaps[0]), len(segment.text) - len(target.gaps[-1]), "tm")
        return _finished(segment, (span,), attributes)

    def _outside(self, source: Prepared, draft: Draft, opened: set[int]) -> list[float]:
        """An article stays before an opening tag, unless it renders one that the input has just inside."""
        of_source, of_target = self.habits["outside"]
        outside = [of_target.get(word, 0.0) for word in draft.words]
        for origin, position in draft.alignment:
            if origin in opened and (
                of_source.get(source.words[origin], 0) > 0.5 or not source.words[origin].isalnum()
            ):
                outside[position] = 0.0
        return outside

    def _gaps(self, source: Prepared, draft: Draft) -> list[str]:
        gaps = [source.gaps[0], *inner_gaps(self.habits["spacing"], source, draft.words), source.gaps[-1]]
        for position in range(1, len(draft.words)):
            before, origin = draft.origins[position - 1], draft.origins[position]
            if before and origin and before.target is origin.target and before.position + 1 == origin.position:
                stored = origin.target.gaps[origin.position]
                # A stored gap may be empty, or a line break, only on account of a tag that the input lacks.
                if len(stored) == 1 and stored not in "\n\t" or not (stored or origin.target.segment.tags):
                    gaps[position] = stored
        return gaps if draft.words else [gaps[0] + gaps[1]]

    def _tokens(self, source: Prepared, draft: Draft, values: dict[int, int], opened: set[int]) -> list[str]:
        words, sources = draft.words, first_sources(len(draft.words), draft.alignment)
        first, source_first = first_word(words), first_word(source.words)
        shouting = source.segment.text.isupper() and sum(token.isalpha() for token in source.tokens) > 1
        copies = {position: source.tokens[i] for i, position in draft.alignment if source.words[i] == words[position]}
        tokens, undecided = [], []
        for position, (word, origin) in enumerate(zip(words, draft.origins, strict=True)):
            if position in values:
                number = word == NUMBER
                tokens.append(
                    format_number(self.habits["numbers"], source, values[position])
                    if number
                    else source.tokens[values[position]]
                )
            elif origin and _keeps_stored_case(origin, position == first):
                tokens.append(origin.target.tokens[origin.position])
            else:
                tokens.append(self.habits["spellings"].get(word) or unmask(word))
                undecided += [position] * has_case(word)
                if len(word) > 1:
                    tokens[-1] = tokens[-1].replace("'", self.habits["apostrophe"])
        if undecided:
            features = case_features(source, words, sources, opened, undecided)
            for position, case in zip(undecided, self.case_weights[features].sum(axis=1).argmax(axis=1), strict=True):
                tokens[position] = self._cased(tokens[position], case, copies.get(position))
        for position, origin in enumerate(draft.origins):
            if is_class_word(words[position]) or (origin and origin.kind == "glossary" and position != first):
                continue
            if shouting:
                tokens[position] = self.target.upper(tokens[position])
            elif position == first and tokens[first].islower() and not copies.get(first, "").islower():
                if source_first >= 0 and source.tokens[source_first][0].isupper() and first == 0:
                    tokens[first] = self.target.capitalise(tokens[first])
        return tokens

    def _cased(self, token: str, case: int, copied: str | None) -> str:
        """A word that the input has too keeps its spelling, unless the model only moves its first letter's case."""
        if copied and (case_of(copied) == case or not copied[1:].islower()):
            return copied
        if case == UPPER:
            return self.target.upper(token)
        return self.target.capitalise(token) if case == CAPITALISED and token.islower() else token


def _keeps_stored_case(origin: Origin, is_first: bool) -> bool:
    """A capital that only opened the stored sentence says nothing about the word elsewhere."""
    token = origin.target.tokens[origin.position]
    if origin.kind == "glossary" or not has_case(origin.target.words[origin.position]):
        return True
    return not is_first and (origin.position != first_word(origin.target.words) or case_of(token) == LOWER)


def _finished(segment: Segment, spans: tuple[Span, ...], attributes: dict[str, str] | None) -> Restored:
    if attributes:
        segment = segment._replace(tags=tuple(translate_attributes(tag, attributes) for tag in segment.tags))
    return Restored(lower_markup(segment), segment.text, spans)
