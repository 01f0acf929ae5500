"""Take a segment through the steps of translating: parse, match, draft, restore, check and write."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from tmgraft.checks.checker import for_plural_form
from tmgraft.checks.codes import check_unknown_codes
from tmgraft.checks.length import check_length
from tmgraft.checks.syntax import (
    UNTRANSLATABLE,
    check_tag_counts,
    keeps_arguments,
    keeps_markup,
    keeps_nesting,
    keeps_syntax,
    keeps_tag_order,
    malformed_parts,
)
from tmgraft.checks.warnings import KINDS, TranslationWarning
from tmgraft.core.errors import SettingsError, TmgraftError
from tmgraft.drafting.mode import Mode
from tmgraft.drafting.models import Models
from tmgraft.engine.branches import written_with_branches
from tmgraft.engine.confidence import confidence
from tmgraft.engine.copying import Copying
from tmgraft.engine.guarding import IS_KEY, Guard, Guarded
from tmgraft.engine.hypotheses import Hypothesis, HypothesisMaker
from tmgraft.engine.inflection import Inflector
from tmgraft.engine.matching import SentenceMatcher
from tmgraft.engine.translation import Translation
from tmgraft.formats.entries import Entry
from tmgraft.formats.hints import FIXED_ORDER, PROSE, Hints
from tmgraft.formats.plurals import matching_context
from tmgraft.formats.segment import Segment
from tmgraft.memory.search import EXACT, ContextMatch, Match
from tmgraft.text.lines import without_invisible_breaks
from tmgraft.text.markup import attribute_texts, translate_attributes
from tmgraft.text.syntax.constructs import Branch, LimitError
from tmgraft.text.syntax.detection import Syntaxes, declared_syntaxes, usual_syntaxes
from tmgraft.text.syntax.parser import Parsed, Parser
from tmgraft.text.syntax.writer import has_markup, in_syntax_of, lacks_escapes, without_escapes
from tmgraft.text.types import Span, Target

NO_HINTS = Hints()


def job_parser(models: Models, segments: Iterable[Segment], syntax: Sequence[str] | None = None) -> Parser:
    """Use the syntaxes that are named, or else look out for those that are usual in this job or in the memory."""
    own, languages = models.restorer.source.parser, (models.settings["source"], models.settings["target"])
    if syntax:
        return replace(own, languages=languages, syntaxes=declared_syntaxes(syntax))
    usual = own.syntaxes.usual | usual_syntaxes(one.text for one in segments)
    return replace(own, languages=languages, syntaxes=Syntaxes(usual))


class SegmentTranslator:
    """Translates in one mode, whose name is `mode`, with one glossary.

    If `judges` is false it gives the same texts sooner, but their confidence and warnings mean nothing.
    """

    def __init__(self, mode: str, drafter: Mode, matcher: SentenceMatcher, judges: bool = True) -> None:
        self.mode, self.drafter, self.matcher, self.models = mode, drafter, matcher, drafter.models
        self._preparer, self._maker = self.models.restorer.source, HypothesisMaker(drafter, matcher, judges)
        self._guard = Guard(Copying(self.models, matcher.exclude), self._preparer.language)
        self.parser, self._inflector = job_parser(self.models, ()), Inflector(matcher)

    def translate(self, segment: Segment, hints: Hints = NO_HINTS) -> Translation:
        return self.translate_entry(Entry(segment, *hints))

    def translate_entry(self, entry: Entry) -> Translation:
        """A fault of the engine is raised. Any other fault leaves only this entry untranslated, with a warning."""
        segment, native = entry.source, entry.source.native()
        try:
            best = self.best_hypothesis(entry)
        except TmgraftError:
            raise
        except Exception as error:
            is_limit = isinstance(error, LimitError)
            reason = f"{error}. Split it." if is_limit else f"{type(error).__name__}: {error}"
            warning = TranslationWarning("limit" if is_limit else "failure", f"The segment is untranslated: {reason}")
            return Translation(
                native, native, segment.text, self.mode, 0.0, None, (), 0.0, reason, segment, (), [warning]
            )
        target, match, mode = best.target, best.match, best.mode.name if best.mode else self.mode
        expected = confidence(self.models.weights.confidence_of(mode), best.pooled_evidence)
        return Translation(
            native,
            target.segment.native(),
            target.text,
            mode,
            match.score if match else 0.0,
            {"source": match.source.native(), "target": match.target.native()} if match else None,
            target.spans,
            0.0 if UNTRANSLATABLE in best.warnings or IS_KEY.warning("", "") in best.warnings else expected,
            None,
            target.segment,
            best.words,
            list(best.warnings),
        )

    def best_hypothesis(self, entry: Entry) -> Hypothesis:
        """Its target can go into the entry's file, since its markup is text again, and its findings are warnings."""
        source = entry.source
        if (joined := without_invisible_breaks(source)) is not source and not self._is_stored(
            self.matcher.fuzzy_matches(source)
        ):
            source = joined
        parsed = self.parser.parse(
            source, entry.flags if PROSE in entry.flags else (*entry.flags, *self._guard.flags(source.text))
        )
        best = self._first_sound(parsed, entry, None)
        findings = [*best.findings, *(self.matcher.address.check(best.target.text) if self.matcher.address else ())]
        placed = (finding.warning(parsed.segment.text, best.target.text) for finding in findings)
        limits = [*check_length(best.target.text, entry.limit), *check_tag_counts(best.target.segment, entry.flags)]
        warnings = dict.fromkeys([*best.warnings, *placed, *limits])
        return best._replace(warnings=sorted(warnings, key=lambda one: KINDS.index(one.kind)), findings=())

    def _first_sound(self, parsed: Parsed, entry: Entry, branch: Branch | None) -> Hypothesis:
        """Return the first hypothesis that keeps the source's syntax once it is written in that."""
        source, guarded = self._preparer.tokenise(parsed), Guarded(parsed)
        matches = self.matcher.matches_of(source, matching_context(entry.context, entry.plural), parsed.original)
        if not self._is_stored(matches):
            terms, is_declared = self.matcher.glossary.find(source), self.parser.syntaxes.declared is not None
            guarded = self._guard.guarded(parsed, source, entry.flags, terms, is_declared)
            source = source if guarded.parsed is parsed else self._preparer.tokenise(guarded.parsed)
        whole = self.matcher.sentence(source, matches)._replace(entry=entry)
        match = whole.matches[0] if source.words and whole.matches else None
        for one in self._maker.hypotheses(whole):
            one = self._inflector.inflected(whole, one, entry.plural)
            one = one._replace(
                target=self._guard.with_key_names(guarded, one.target), findings=[*one.findings, *guarded.findings]
            )
            if written := self._as_stored(parsed, one, entry, branch) or self._written(parsed, one, entry, branch):
                faults = malformed_parts(parsed, written.target.text)
                is_guessed = self.parser.syntaxes.declared is None and not self._is_stored(matches)
                codes = check_unknown_codes(parsed, written.target.segment.native()) if is_guessed else ()
                findings = [*written.findings, *codes]
                return written._replace(match=match, warnings=[*faults, *written.warnings], findings=findings)
        return Hypothesis(Target(parsed.original, parsed.segment.text, ()), warnings=[UNTRANSLATABLE], match=match)

    def _is_stored(self, matches: Sequence[Match]) -> bool:
        return any(one.score == EXACT and not self.models.checker.is_passed_over(one) for one in matches[:1])

    def read_job(self, segments: Iterable[Segment], syntax: Sequence[str] | None = None) -> None:
        self.parser = job_parser(self.models, segments, syntax)

    def use_parses(self, segments: Sequence[Segment], path: Path) -> None:
        """Take the segments' trees from a file. One that has none there is parsed with the grammar."""
        from tmgraft.treebank.parsed.projection import input_trees

        if not self.drafter.reads_parses:
            raise SettingsError("Only mode stsg reads parses. Choose it, or leave the parses out.")
        self.matcher.trees = input_trees(list(map(self._preparer.prepare, segments)), path)

    def without_markup(self, segment: Segment) -> Segment:
        """Return a segment as this job's syntaxes read it, or unchanged if it is past the limits."""
        try:
            return self.parser.parse(segment).segment
        except LimitError:
            return segment

    def _as_stored(
        self, parsed: Parsed, hypothesis: Hypothesis, entry: Entry, branch: Branch | None
    ) -> Hypothesis | None:
        """Return the stored translation unchanged for an exact match, unless its arguments are not the source's."""
        match, text = hypothesis.stored and hypothesis.stored.match, parsed.original.text
        if not match or match.source != parsed.original or match.source.tags or match.target.tags:
            return None
        edges = text[: len(text) - len(text.lstrip())], text[len(text.rstrip()) :]
        wording = match.target.text if has_markup(parsed) else without_escapes(match.target.text)
        stored = self.parser.parse_as(Segment(wording.strip().join(edges)), parsed.chosen, branch)
        form = entry.plural if isinstance(match, ContextMatch) else None
        if not keeps_arguments(parsed, stored, form) or lacks_escapes(stored, branch):
            return None
        text = stored.segment.text
        span = Span(len(text) - len(text.lstrip()), len(text.rstrip()), "tm")
        findings = (
            [] if form and len(form.numbers) == 1 and not keeps_arguments(parsed, stored) else hypothesis.findings
        )
        return hypothesis._replace(
            target=Target(stored.original, text, (span,)), findings=for_plural_form(findings, form)
        )

    def _written(
        self, parsed: Parsed, hypothesis: Hypothesis, entry: Entry, branch: Branch | None
    ) -> Hypothesis | None:
        """Write a hypothesis in the source's syntax. Return None if it does not have that when it is parsed again."""
        match = hypothesis.stored and hypothesis.stored.match
        inner: list[Hypothesis] = []
        target = self._with_attributes(hypothesis.target, parsed, inner)
        spelt = in_syntax_of(parsed, target, self.models.restorer.target.parse(match.target) if match else None, branch)
        is_stored = match and match.source.native() == parsed.original.native()
        check = keeps_arguments if is_stored else keeps_markup if hypothesis.is_text_draft else keeps_syntax
        if not check(parsed, self.parser.parse_as(spelt.written(), parsed.chosen, branch)):
            return None
        if PROSE in entry.flags and not keeps_nesting(parsed.segment, target.segment):
            return None
        if FIXED_ORDER in entry.flags and not keeps_tag_order(parsed.segment, target.segment):
            return None

        def translate(segment: Segment, own: Branch) -> Target:
            own_entry = entry._replace(context="" if own.plural else own.context, plural=own.plural)
            inner.append(self._first_sound(self.parser.parse_as(segment, parsed.chosen, own), own_entry, own))
            return inner[-1].target

        return hypothesis._replace(
            target=written_with_branches(parsed, target, spelt, translate),
            words=tuple(word for one in (hypothesis, *inner) for word in one.words),
            evidence=[piece for one in (hypothesis, *inner) for piece in one.evidence],
            findings=[found for one in (hypothesis, *inner) for found in one.findings],
            warnings=[warning._replace(start=None, stop=None) for one in inner for warning in one.warnings],
        )

    def _with_attributes(self, target: Target, parsed: Parsed, inner: list[Hypothesis]) -> Target:
        """Translate each attribute that readers see, such as `alt`, as a segment. Its warnings go to `inner`."""
        texts = set(attribute_texts(parsed.segment.tags))
        if not texts:
            return target
        found = {text: self.best_hypothesis(Entry(Segment(text))) for text in sorted(texts)}
        inner += [one._replace(words=(), evidence=()) for one in found.values()]
        translations = {text: one.target.segment.text for text, one in found.items()}
        tags = tuple(translate_attributes(tag, translations) for tag in target.segment.tags)
        return target._replace(segment=Segment(target.text, tags))
