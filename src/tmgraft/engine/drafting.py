"""Translate a prepared segment in ever smaller pieces: match, draft and restore each, and put them together."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from tmgraft.checks.terminology import check_terms
from tmgraft.checks.warnings import Finding
from tmgraft.core.lockstep import next_step
from tmgraft.engine.confidence import Weighted, gather_evidence
from tmgraft.engine.matching import SentenceMatcher
from tmgraft.memory.search import EXACT
from tmgraft.modes.interface import Evidence, Mode, Sentence
from tmgraft.modes.reuse import has_near_match
from tmgraft.modes.stored import Stored
from tmgraft.text.meta_tags import without_meta_words
from tmgraft.text.pieces import cut, fragments, has_text, has_words, put_together
from tmgraft.text.sentences import sentence_starts, split
from tmgraft.text.syntax.constructs import Kind
from tmgraft.text.types import Draft, Prepared, Restored

KEPT = Finding("untranslated", "No translation with words in it was found, so the source's words stand.")
GUESS = "No translation of {source} is known. {target} is a guess from its other forms or its parts."
PASSED_OVER = "The memory's own translation was passed over."


class Rendering(NamedTuple):
    """A restored translation, its model words, and its pieces' evidence and faults. `stored` is the pair that it is."""

    restored: Restored
    words: tuple[str, ...]
    evidence: list[Weighted]
    findings: list[Finding]
    stored: Stored | None = None


class Drafter:
    def __init__(self, mode: Mode, matcher: SentenceMatcher, judges: bool) -> None:
        """Unless it `judges`, a rendering has no evidence and no findings."""
        self._mode, self._matcher, self._judges = mode, matcher, judges
        self._models, self._restorer = mode.models, mode.models.restorer

    def renderings(self, whole: Sentence) -> Iterator[Rendering]:
        """The best first. Each is made only if those before it would not do."""
        source = whole.source.bare or whole.source
        sentences = split(source, self._models.max_words, self._restorer.abbreviations)
        has_breaks, fits = Kind.BREAK in source.kept.values(), len(source.words) <= self._models.max_words
        is_exact = bool(whole.matches) and whole.matches[0].score == EXACT
        is_one_text = fits and not has_breaks and (has_text(source.words) or not source.kept)
        may_reuse = is_exact or (is_one_text and (len(sentences) == 1 or has_near_match(whole)))
        if source.words and may_reuse and (stored := self._mode.reuse(whole)):
            yield self._reused(whole, stored)
        if source.words and is_one_text and (len(sentences) == 1 or self._mode.drafts_paragraph(whole)):
            draft, evidence = self._mode.draft(whole)
            if len(sentences) == 1 or self._keeps_sentences_apart(whole.source, draft):
                yield self._restored(whole, draft, evidence)
        if len(sentences) != 1 or not is_one_text:
            yield self._piecewise(source, sentences, may_reuse=True)
        yield self._piecewise(source, fragments(source, sentences), may_reuse=False)

    def _piecewise(self, source: Prepared, spans: Sequence[tuple[int, int]], may_reuse: bool) -> Rendering:
        """Fragments are not reused, since a stored label is no part of a sentence."""
        pieces, parts = list(cut(source, spans)), []
        for piece in pieces:
            sentence = self._matcher.match(piece.source)
            stored = self._mode.reuse(sentence) if may_reuse else None
            parts.append(
                self._reused(sentence, stored) if stored else self._restored(sentence, *self._mode.draft(sentence))
            )
        restored = put_together(source, pieces, [part.restored for part in parts])
        words = tuple(word for part in parts for word in part.words)
        return Rendering(
            restored,
            words,
            [one for part in parts for one in part.evidence],
            [one for part in parts for one in part.findings],
        )

    def _reused(self, sentence: Sentence, stored: Stored) -> Rendering:
        """A translation of the same words is judged as a person's; that of other words, as a draft."""
        source, words, checker = sentence.source, stored.target.words, self._models.checker
        next_step("reuse")
        restored = self._restorer.reuse(source, stored.source, stored.target, stored.links)
        if not self._judges:
            return Rendering(restored, words, [], [], stored)
        if stored.match and (stored.source.bare or stored.source).words == (source.bare or source).words:
            findings = [*checker.of_match(stored.match), *check_terms(source, words, sentence.terms)]
        else:
            findings = checker.of_draft(source, words, restored.text, sentence.terms)
        return self._rendering(sentence, restored, words, {"reused": 1.0}, findings)._replace(stored=stored)

    def _restored(self, sentence: Sentence, draft: Draft, evidence: Evidence) -> Rendering:
        source, checker, findings = sentence.source, self._models.checker, []
        if has_words(source.words) and not has_words(draft.words):
            positions = range(len(source.words))
            draft, findings = Draft(list(source.words), [(n, n) for n in positions], [None] * len(positions)), [KEPT]
        next_step("restore")
        restored = self._restorer.restore(source, draft)
        if not self._judges:
            return Rendering(restored, tuple(draft.words), [], [])
        next_step("check")
        findings = findings or self._findings(sentence, draft, restored.text)
        if (match := next(iter(sentence.matches), None)) and match.score == EXACT and checker.is_passed_over(match):
            findings.append(Finding("suspect", f"{PASSED_OVER} {checker.of_match(match)[0].message}"))
        return self._rendering(sentence, restored, tuple(draft.words), evidence, findings)

    def _findings(self, sentence: Sentence, draft: Draft, text: str) -> list[Finding]:
        source, gaps = sentence.source, self._models.gaps
        termed = {position for term in sentence.terms for position in range(term.start, term.stop)}
        links = [(i, j) for i, j in draft.alignment if i not in termed and gaps.is_gap(source.words[i])]
        guessed = [(i, j) for i, j in links if gaps.is_guess(source.words[i], draft.words[j])]
        filled = guessed + [(i, j) for i, j in links if gaps.is_in_background(source.words[i])]
        taught = sentence.teaching.origins(source.words, draft)
        guessed = [link for link in guessed if link[1] not in taught]
        filled += [(i, j) for i, j in draft.alignment if j in taught]
        guesses = [Finding("unknown", GUESS, [source.tokens[i]], [draft.words[j]]) for i, j in dict(guessed).items()]
        return self._models.checker.of_draft(source, draft.words, text, sentence.terms, filled) + guesses

    def _rendering(
        self,
        sentence: Sentence,
        restored: Restored,
        words: tuple[str, ...],
        evidence: Evidence,
        findings: list[Finding],
    ) -> Rendering:
        next_step("write")
        match = next(iter(sentence.matches), None)
        evidence = gather_evidence(self._models, sentence.source, words, restored, match) | evidence
        return Rendering(restored, words, [Weighted(len(sentence.source.words), evidence)], findings)

    def _keeps_sentences_apart(self, source: Prepared, draft: Draft) -> bool:
        """Whether no word has crossed the end of a sentence."""
        bare, draft, _ = without_meta_words(source, draft)
        starts = set(sentence_starts(bare, self._restorer.abbreviations))
        numbers = list(accumulate(position in starts for position in range(len(bare.words))))
        order = sorted((position, numbers[origin]) for origin, position in draft.alignment)
        return all(first[1] <= second[1] for first, second in pairwise(order))
