"""The steps through which a segment passes, in order: see `SegmentTranslator.outcome`."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from tmgraft.checks.length import check_length
from tmgraft.checks.syntax import UNTRANSLATABLE, keeps_arguments, keeps_syntax, malformed_parts
from tmgraft.checks.warnings import KINDS, Finding, TranslationWarning
from tmgraft.core.errors import SettingsError, TmgraftError
from tmgraft.engine.branches import written_with_branches
from tmgraft.engine.confidence import Weighted, confidence, pooled, warning_evidence
from tmgraft.engine.drafting import Drafter, Rendering
from tmgraft.engine.matching import SentenceMatcher
from tmgraft.engine.translation import Translation
from tmgraft.formats.hints import Hints
from tmgraft.formats.segment import Segment
from tmgraft.memory.search import Match
from tmgraft.modes.interface import Evidence, Mode
from tmgraft.modes.models import Models
from tmgraft.text.markup import attribute_texts, translate_attributes
from tmgraft.text.syntax.constructs import Branch, LimitError
from tmgraft.text.syntax.detection import Syntaxes, declared_syntaxes, usual_syntaxes
from tmgraft.text.syntax.parser import Parsed, Parser
from tmgraft.text.syntax.writer import in_syntax_of
from tmgraft.text.types import Restored, Span

NO_HINTS = Hints()


class Outcome(NamedTuple):
    """In `written`, the segment can go into the input's file: its markup is text again.

    `findings` become warnings once the whole segment has been written.
    """

    written: Restored
    match: Match | None
    words: tuple[str, ...]
    evidence: list[Weighted]
    warnings: list[TranslationWarning]
    findings: list[Finding]

    @property
    def pooled_evidence(self) -> Evidence:
        return pooled(self.evidence) | warning_evidence(self.warnings)


def job_parser(models: Models, segments: Iterable[Segment], syntax: Sequence[str] | None = None) -> Parser:
    """Use the syntaxes that are named, or else look out for those that are usual in this job or in the memory."""
    own, languages = models.restorer.source.parser, (models.settings["source"], models.settings["target"])
    if syntax:
        return replace(own, languages=languages, syntaxes=declared_syntaxes(syntax))
    usual = own.syntaxes.usual | usual_syntaxes(one.text for one in segments)
    return replace(own, languages=languages, syntaxes=Syntaxes(usual))


class SegmentTranslator:
    """Translates in one mode, whose name is `mode`, with one glossary.

    One that never `judges` gives the same texts sooner, but their confidence and warnings mean nothing.
    """

    def __init__(self, mode: str, drafter: Mode, matcher: SentenceMatcher, judges: bool = True) -> None:
        self.mode, self.drafter, self.matcher, self.models = mode, drafter, matcher, drafter.models
        self._preparer, self._drafts = self.models.restorer.source, Drafter(drafter, matcher, judges)
        self._parser = job_parser(self.models, ())

    def outcome(self, segment: Segment, hints: Hints = NO_HINTS) -> Outcome:
        parsed = self._parser.parse(segment, hints.flags)
        outcome = self._translated(parsed, hints.context, None)
        text = outcome.written.text
        placed = (finding.warning(parsed.segment.text, text) for finding in outcome.findings)
        warnings = dict.fromkeys([*outcome.warnings, *placed, *check_length(text, hints.limit)])
        return outcome._replace(warnings=sorted(warnings, key=lambda one: KINDS.index(one.kind)), findings=[])

    def _translated(self, parsed: Parsed, context: str, branch: Branch | None) -> Outcome:
        """Tokenise, match, draft and restore, check, write. A draft that fails the check gives way to a safer one."""
        source = self._preparer.tokenise(parsed)
        whole = self.matcher.match(source, context, parsed.original)
        match = whole.matches[0] if source.words and whole.matches else None
        for rendering in self._drafts.renderings(whole):
            if outcome := self._as_stored(parsed, rendering, branch) or self._written(parsed, rendering, branch):
                faults = malformed_parts(parsed, outcome.written.text)
                return outcome._replace(match=match, warnings=faults + outcome.warnings)
        return Outcome(Restored(parsed.original, parsed.segment.text, ()), match, (), [], [UNTRANSLATABLE], [])

    def translate(self, segment: Segment, hints: Hints = NO_HINTS) -> Translation:
        """A fault of the engine is raised. Any other is the segment's own, and must not cost the rest of a batch."""
        native = segment.native()
        try:
            outcome = self.outcome(segment, hints)
        except TmgraftError:
            raise
        except Exception as error:
            is_limit = isinstance(error, LimitError)
            reason = f"{error}. Split it." if is_limit else f"{type(error).__name__}: {error}"
            warnings = [
                TranslationWarning("limit" if is_limit else "failure", f"The segment is untranslated: {reason}")
            ]
            return Translation(
                native, native, segment.text, self.mode, 0.0, None, (), 0.0, reason, segment, (), warnings
            )
        written, match, words, _, warnings, _ = outcome
        return Translation(
            native,
            written.segment.native(),
            written.text,
            self.mode,
            match.score if match else 0.0,
            {"source": match.source.native(), "target": match.target.native()} if match else None,
            written.spans,
            0.0
            if UNTRANSLATABLE in warnings
            else confidence(self.models.weights.confidence_of(self.mode), outcome.pooled_evidence),
            None,
            written.segment,
            words,
            warnings,
        )

    def read_job(self, segments: Iterable[Segment], syntax: Sequence[str] | None = None) -> None:
        self._parser = job_parser(self.models, segments, syntax)

    def use_parses(self, segments: Sequence[Segment], path: Path) -> None:
        """Take the segments' trees from a file. One that has none there is parsed with the grammar."""
        from tmgraft.treebank.parsed.projection import input_trees

        if not self.drafter.reads_parses:
            raise SettingsError("Only mode stsg reads parses. Choose it, or leave the parses out.")
        self.matcher.trees = input_trees(list(map(self._preparer.prepare, segments)), path)

    def without_markup(self, segment: Segment) -> Segment:
        """A segment as this job's syntaxes read it; past the limits, as it is."""
        try:
            return self._parser.parse(segment).segment
        except LimitError:
            return segment

    def _as_stored(self, parsed: Parsed, rendering: Rendering, branch: Branch | None) -> Outcome | None:
        """The very same string gets the translator's own, to the letter, if that has the same arguments."""
        match, text = rendering.stored and rendering.stored.match, parsed.original.text
        if not match or match.source != parsed.original or match.source.tags or match.target.tags:
            return None
        edges = text[: len(text) - len(text.lstrip())], text[len(text.rstrip()) :]
        target = self._parser.parse_as(Segment(match.target.text.strip().join(edges)), parsed.chosen, branch)
        if not keeps_arguments(parsed, target):
            return None
        text = target.segment.text
        written = Restored(target.original, text, (Span(len(text) - len(text.lstrip()), len(text.rstrip()), "tm"),))
        return Outcome(written, None, rendering.words, rendering.evidence, [], rendering.findings)

    def _written(self, parsed: Parsed, rendering: Rendering, branch: Branch | None) -> Outcome | None:
        """None if the translation, read again, has not the source's syntax."""
        match = rendering.stored and rendering.stored.match
        inner: list[Outcome] = []
        restored = self._with_attributes(rendering.restored, parsed, inner)
        spelt = in_syntax_of(
            parsed, restored, self.models.restorer.target.parse(match.target) if match else None, branch
        )
        is_translators = match and match.source.native() == parsed.original.native()
        check = keeps_arguments if is_translators else keeps_syntax
        if not check(parsed, self._parser.parse_as(spelt.written(), parsed.chosen, branch)):
            return None

        def translate(segment: Segment, own: Branch) -> Restored:
            inner.append(self._translated(self._parser.parse_as(segment, parsed.chosen, own), own.context, own))
            return inner[-1].written

        written = written_with_branches(parsed, restored, spelt, translate)
        words = (*rendering.words, *(word for one in inner for word in one.words))
        evidence = [*rendering.evidence, *(piece for one in inner for piece in one.evidence)]
        warnings = [warning._replace(start=None, stop=None) for one in inner for warning in one.warnings]
        return Outcome(
            written,
            None,
            words,
            evidence,
            warnings,
            [*rendering.findings, *(found for one in inner for found in one.findings)],
        )

    def _with_attributes(self, restored: Restored, parsed: Parsed, inner: list[Outcome]) -> Restored:
        """An attribute that readers see, such as `alt`, is a segment of its own. Its warnings go to `inner`."""
        texts = set(attribute_texts(parsed.segment.tags))
        if not texts:
            return restored
        outcomes = {text: self.outcome(Segment(text)) for text in sorted(texts)}
        inner += [outcome._replace(words=(), evidence=[]) for outcome in outcomes.values()]
        translations = {text: outcome.written.segment.text for text, outcome in outcomes.items()}
        tags = tuple(translate_attributes(tag, translations) for tag in restored.segment.tags)
        return restored._replace(segment=Segment(restored.text, tags))
