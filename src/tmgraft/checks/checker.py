"""Every check of a pair, whoever translated it."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from tmgraft.checks.length import check_length
from tmgraft.checks.markup import check_markup
from tmgraft.checks.meaning import MeaningChecker, Verdict
from tmgraft.checks.model import CheckModel
from tmgraft.checks.numbers import check_numbers
from tmgraft.checks.placeholders import Reading
from tmgraft.checks.suspects import DOUBTFUL, NO_TRANSLATION, SOUND, Suspects
from tmgraft.checks.terminology import check_terms
from tmgraft.checks.warnings import KINDS, SEVERITIES, Finding, Text, TranslationWarning, quoted
from tmgraft.formats.plurals import ONE, PluralForm
from tmgraft.formats.segment import Segment, Unit
from tmgraft.memory.examples import Examples
from tmgraft.memory.search import ContextMatch, CorrectedMatch, Match
from tmgraft.text.pieces import has_text, has_words
from tmgraft.text.prepare import Preparer, unmask
from tmgraft.text.syntax.constructs import LimitError
from tmgraft.text.syntax.parser import Parsed, Parser
from tmgraft.text.types import Prepared, Term

CACHED_MATCHES = 10_000


class Checked(NamedTuple):
    """A pair, its two texts without markup, and what was found in them."""

    unit: Unit
    source_text: str
    text: str
    findings: list[Finding]
    surprise: float

    @property
    def warnings(self) -> list[TranslationWarning]:
        return [finding.warning(self.source_text, self.text) for finding in self.findings]

    @property
    def gravity(self) -> tuple[bool, int, int, float]:
        """Sorts the worst pairs last."""
        ranks = (
            (one.is_grave, -SEVERITIES.index(one.level), -KINDS.index(one.kind), one.excess) for one in self.findings
        )
        return max(ranks, default=(False, -len(SEVERITIES), -len(KINDS), 0.0))


class Checker:
    def __init__(
        self, model: CheckModel, source: Preparer, target: Preparer, suspects: Suspects, checked: Examples | None = None
    ) -> None:
        """The build has gone through the pairs in `checked`, so that those which are no suspects are sound."""
        self._checked = checked
        self.model, self.meaning, self.suspects = model, MeaningChecker(model, target.language), suspects
        self._source, self._target, self.languages = source, target, (source.language, target.language)
        self._parser = replace(source.parser, languages=self.languages)
        self.of_stored = lru_cache(maxsize=CACHED_MATCHES)(self._stored_findings)

    @property
    def pairs(self) -> int:
        """The number of pairs that the lexicon was learned from."""
        return len(self._checked.ids) if self._checked else 0

    def of_units(self, units: Sequence[Unit]) -> list[Checked]:
        """Check pairs of the memory. `linter.py` checks those of a file, for more."""
        parsed = [(self._source.parse(unit.source), self._target.parse(unit.target)) for unit in units]
        verdicts, checked = self.of_texts(list(map(self.tokenised, parsed)), [()] * len(units)), []
        for unit, sides, verdict in zip(units, parsed, verdicts, strict=True):
            found = check_form(self._parser, unit, *sides, Reading(unit.source.text))
            found = [*for_plural_form(verdict.findings, unit.plural), *found]
            checked.append(Checked(unit, sides[0].segment.text, sides[1].segment.text, found, verdict.surprise))
        return checked

    def tokenised(self, pair: tuple[Parsed, Parsed]) -> tuple[Prepared, Prepared]:
        return self._source.tokenise(pair[0]), self._target.tokenise(pair[1])

    def texts(self, pair: tuple[Prepared, Prepared]) -> tuple[Text, Text]:
        return _text(self._source.for_models(pair[0])), _text(self._target.for_models(pair[1]))

    def of_words(
        self, pairs: Sequence[tuple[Prepared, Prepared]], terms: Sequence[Sequence[Term]], is_draft: bool = False
    ) -> list[Verdict]:
        """Check the words of translations that have no links: those of people, and text drafts."""
        verdicts = self.meaning.of_translations(list(map(self.texts, pairs)))
        for (source, target), own, (found, *_) in zip(pairs, terms, verdicts, strict=True):
            if has_words(source.words) and not has_text(target.words) and not target.kept:
                found[:] = [Finding("omitted", "The translation has no words.", is_grave=True)]
            if not any(finding.is_grave for finding in found):
                found += check_terms(source, target.words, own, is_draft)
        return verdicts

    def of_texts(self, pairs: Sequence[tuple[Prepared, Prepared]], terms: Sequence[Sequence[Term]]) -> list[Verdict]:
        """Check the words and the numbers of text drafts and stored pairs."""
        verdicts = self.of_words(pairs, terms, is_draft=True)
        for (source, target), (found, *_) in zip(pairs, verdicts, strict=True):
            if not any(finding.is_grave for finding in found):
                found += check_numbers(source.segment.text, target.segment.text, self._target.language)
        return verdicts

    def is_no_translation(self, source: Prepared, target: Prepared) -> bool:
        return any(one.is_grave for one in self.meaning.of_translations([(_text(source), _text(target))])[0].findings)

    def of_match(self, match: Match) -> Sequence[Finding]:
        """What a stored pair's words lack. A correction is the user's last word, and is not questioned."""
        is_sound = self._checked and self._checked.row(match.id) is not None and not self.suspects.level_of(match.id)
        return () if is_sound or isinstance(match, CorrectedMatch) else self.of_stored(match.source, match.target)

    def of_draft(
        self,
        source: Prepared,
        words: Sequence[str],
        text: str,
        terms: Sequence[Term],
        filled: Collection[tuple[int, int]] = (),
    ) -> list[Finding]:
        """`words` and `text` are the translation, for the models and for the reader.

        `filled` are the links of the words that were translated from elsewhere, which the memory cannot judge.
        """
        termed = {position for term in terms for position in range(term.start, term.stop)} | {i for i, _ in filled}
        forced = {word for term in terms for word in term.target.words} | {words[j] for _, j in filled}
        settled = [n in termed for n in range(len(source.words))] + [word in forced for word in words]
        found = self.meaning.of_draft(_text(source), Text(words, list(map(unmask, words))), settled)
        return [
            *found,
            *check_numbers(source.segment.text, text, self._target.language),
            *check_terms(source, words, terms),
        ]

    def is_passed_over(self, match: Match) -> bool:
        """Whether a match is no translation, and so must not be given as one. One from the input's context stands."""
        return (
            self.suspects.are_demoted
            and not isinstance(match, ContextMatch)
            and any(one.is_grave for one in self.of_match(match))
        )

    def doubt(self, match: Match) -> int:
        """The level at which a translation competes with others of the same source."""
        if self._checked and (row := self._checked.row(match.id)) is not None:
            source, target = tuple(self._checked.source[row]), tuple(self._checked.target[row])
        else:
            source, target = self._source.prepare(match.source).words, self._target.prepare(match.target).words
        if source == target and not all(map(self.meaning.copying.is_usual, source)):
            return NO_TRANSLATION
        return level_of(self.of_match(match) if self.suspects.are_demoted else ())

    def _stored_findings(self, source: Segment, target: Segment) -> tuple[Finding, ...]:
        """Its markup is left out, since the input's takes its place."""
        return tuple(one for one in self.of_units([Unit(source, target)])[0].findings if one.kind != "syntax")


def parsed_pair(parser: Parser, unit: Unit, flags: Sequence[str]) -> tuple[Parsed, Parsed]:
    """A translation is read in its source's syntax. One that is past the limits is read as plain text."""
    try:
        source = parser.parse(unit.source, flags)
        return source, parser.parse_as(unit.target, source.chosen, None)
    except LimitError:
        return Parsed(unit.source, original=unit.source), Parsed(unit.target, original=unit.target)


def check_form(
    parser: Parser, unit: Unit, source: Parsed, target: Parsed, reading: Reading, key: str = ""
) -> list[Finding]:
    """Find what needs no memory to be sure of: placeholders, tags, plural forms, the limit, and a changed source."""
    if unit.plural and not unit.target.text.strip():
        return [Finding("plural", f"The plural form “{unit.plural.category}” is empty.", is_grave=True)]
    found = list(check_markup(parser, source, target, reading, unit.plural, key))
    if unit.former_source:
        found.append(Finding("mismatch", f"The translation was made for {quoted(unit.former_source)}."))
    return found + [Finding(*warning[:2]) for warning in check_length(target.segment.text, unit.limit)]


def for_plural_form(findings: Sequence[Finding], form: PluralForm | None) -> list[Finding]:
    """A form for a single number may say it in words, as in "no files" or "a pair of files"."""
    if not form or not form.may_omit_number:
        return list(findings)
    excused = ["number"] if form.category == ONE else ["added", "omitted", "number", "mismatch"]
    return [one for one in findings if one.kind not in excused + ["negation"] * (form.numbers == {0})]


def level_of(findings: Sequence[Finding]) -> int:
    """A pair whose only fault is in its markup is as good as any to learn words from."""
    levels = (NO_TRANSLATION if one.is_grave else DOUBTFUL for one in findings if one.kind != "syntax")
    return max(levels, default=SOUND)


def _text(prepared: Prepared) -> Text:
    return Text(prepared.words, prepared.tokens)
