"""Make the hypotheses for a segment, in ever smaller pieces: match, draft, restore and check each piece."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from tmgraft.checks.codes import check_signs
from tmgraft.checks.polarity import LABEL_WORDS
from tmgraft.checks.terminology import check_forms, check_terms
from tmgraft.checks.warnings import Finding, TranslationWarning, quoted
from tmgraft.core.lockstep import in_batch, next_step
from tmgraft.drafting.mode import Drafts, Evidence, Mode, Refusal, Sentence
from tmgraft.drafting.reuse import has_near_match
from tmgraft.engine.confidence import Weighted, gather_evidence, pooled, untranslated_evidence, warning_evidence
from tmgraft.engine.matching import SentenceMatcher
from tmgraft.engine.origins import origin_spans
from tmgraft.memory.search import DEFAULT_FLOOR, EXACT, Match, RivalledMatch
from tmgraft.memory.stored import Stored
from tmgraft.text.elision import with_elisions
from tmgraft.text.meta_tags import without_meta_words
from tmgraft.text.pieces import cut, fragments, has_text, has_words, put_together
from tmgraft.text.punctuation import in_capitals_like, punctuated
from tmgraft.text.sentences import sentence_starts, split
from tmgraft.text.syntax.constructs import Kind
from tmgraft.text.types import Draft, Prepared, Target, TextDraft

KEPT = Finding("untranslated", "No translation with words in it was found, so the source's words stand.")
GUESS = "No translation of {source} is known. {target} is a guess from its other forms or its parts."
LOST = "The translation lacks {source}, which is usually kept as it is."
REPEATED = Finding("syntax", "A pair of tags stands more often than in the source.")
PASSED_OVER = "The memory's own translation was passed over."
RIVAL = "The memory also translates this as {}, about as often."


class Hypothesis(NamedTuple):
    """One possible translation of a segment, on its way from a draft to a `Translation`.

    `words` are its model words, and `evidence` has that of each piece. `findings` become `warnings` once the whole
    segment has been written. `stored` is the pair that it reuses, if any, and `match` the segment's best match.
    """

    target: Target
    words: tuple[str, ...] = ()
    evidence: Sequence[Weighted] = ()
    findings: Sequence[Finding] = ()
    warnings: Sequence[TranslationWarning] = ()
    mode: Mode | None = None
    is_text_draft: bool = False
    stored: Stored | None = None
    match: Match | None = None

    @property
    def pooled_evidence(self) -> Evidence:
        return pooled(self.evidence) | warning_evidence(self.warnings)


def _as_fallback(hypothesis: Hypothesis, mode: Mode, drafts: Drafts) -> Hypothesis:
    """Add the warning, if any, that a mode has for giving way with these drafts."""
    reason = drafts.reason if isinstance(drafts, Refusal) else mode.fallback_warning
    return hypothesis._replace(findings=[*hypothesis.findings, Finding("fallback", reason)]) if reason else hypothesis


class HypothesisMaker:
    def __init__(self, mode: Mode, matcher: SentenceMatcher, judges: bool) -> None:
        """If `judges` is false, no evidence is gathered and the words are not checked."""
        self._mode, self._matcher, self._judges = mode, matcher, judges
        self._models, self._restorer = mode.models, mode.models.restorer
        self._language = mode.models.settings["target"]

    def hypotheses(self, whole: Sentence, mode: Mode | None = None) -> Iterator[Hypothesis]:
        """Yield the mode's hypotheses and then its fallback's, the best first. Each is made only when asked for."""
        mode, source = mode or self._mode, whole.source.bare or whole.source
        sentences = split(source, self._models.max_words, self._restorer.abbreviations)
        has_breaks, fits = Kind.BREAK in source.kept.values(), len(source.words) <= self._models.max_words
        is_exact = bool(whole.matches) and whole.matches[0].score == EXACT
        is_one_text = fits and not has_breaks and (has_text(source.words) or not source.kept)
        may_reuse = is_exact or (is_one_text and (len(sentences) == 1 or has_near_match(whole)))
        if source.words and may_reuse and (stored := mode.reuse(whole)):
            yield self._reused(whole, stored)._replace(mode=mode)
        drafts: Drafts = ()
        if source.words and is_one_text and (len(sentences) == 1 or mode.drafts_paragraph(whole)):
            for draft in (drafts := in_batch(mode.draft, [whole])[0]):
                is_apart = len(sentences) == 1 or self._keeps_sentences_apart(whole.source, draft)
                if is_apart and (hypothesis := self._of_draft(mode, whole, draft)):
                    yield hypothesis
        if len(sentences) != 1 or not is_one_text:
            yield self._piecewise(mode, whole, sentences, may_reuse=True)
        if mode.fallback:
            yield from (_as_fallback(one, mode, drafts) for one in self.hypotheses(whole, mode.fallback))
        else:
            yield self._piecewise(mode, whole, fragments(source, sentences), may_reuse=False)

    def _piecewise(self, mode: Mode, whole: Sentence, spans: Sequence[tuple[int, int]], may_reuse: bool) -> Hypothesis:
        """Translate each span on its own. Fragments reuse nothing, since a stored label is no part of a sentence."""
        source = whole.source.bare or whole.source
        pieces = list(cut(source, spans))
        sentences = [self._matcher.match(piece.source)._replace(entry=whole.entry) for piece in pieces]
        parts = self._best(mode, sentences, may_reuse)
        return Hypothesis(
            put_together(source, pieces, [part.target for part in parts]),
            tuple(word for part in parts for word in part.words),
            [one for part in parts for one in part.evidence],
            [one for part in parts for one in part.findings],
            mode=next(
                (part.mode for part in parts if part.mode is not mode.fallback), mode.fallback if parts else mode
            ),
            is_text_draft=any(part.is_text_draft for part in parts),
        )

    def _best(self, mode: Mode, sentences: list[Sentence], may_reuse: bool) -> list[Hypothesis]:
        """Return each sentence's stored translation, or its first sound draft, or else that of the fallback."""
        found: list[Hypothesis | None] = [
            self._reused(one, stored)._replace(mode=mode) if may_reuse and (stored := mode.reuse(one)) else None
            for one in sentences
        ]
        waiting = [n for n, one in enumerate(found) if not one]
        drafted = dict(zip(waiting, in_batch(mode.draft, [sentences[n] for n in waiting]), strict=True))
        for n, drafts in drafted.items():
            found[n] = next(filter(None, (self._of_draft(mode, sentences[n], draft) for draft in drafts)), None)
        left = [one for one, hypothesis in zip(sentences, found, strict=True) if not hypothesis]
        if mode.fallback and left:
            others = iter(self._best(mode.fallback, left, may_reuse))
        else:
            others = (self._of_words(one, Draft([], [], []))._replace(mode=mode) for one in left)
        return [one or _as_fallback(next(others), mode, drafted[n]) for n, one in enumerate(found)]

    def _of_draft(self, mode: Mode, sentence: Sentence, draft: Draft | TextDraft) -> Hypothesis | None:
        hypothesis = self._of_words(sentence, draft) if isinstance(draft, Draft) else self._of_text(sentence, draft)
        return hypothesis and hypothesis._replace(mode=mode)

    def _reused(self, sentence: Sentence, stored: Stored) -> Hypothesis:
        """A stored translation of the same words is checked as a person's, and that of other words as a draft."""
        source, words, checker = sentence.source, stored.target.words, self._models.checker
        is_exact = bool(stored.match and stored.match.score == EXACT)
        next_step("reuse")
        target = self._restorer.reuse(source, stored.source, stored.target, stored.links)
        if not self._judges:
            return Hypothesis(target, words, stored=stored)
        if stored.match and (is_exact or (stored.source.bare or stored.source).words == (source.bare or source).words):
            findings = [*checker.of_match(stored.match), *check_terms(source, words, sentence.terms)]
            if isinstance(stored.match, RivalledMatch) and stored.match.rival and len(source.words) <= LABEL_WORDS:
                findings.append(Finding("inconsistent", RIVAL.format(quoted(stored.match.rival))))
        else:
            findings = checker.of_draft(source, words, target.text, sentence.terms)
        return self._judged(sentence, target, words, {"reused": 1.0}, findings)._replace(stored=stored)

    def _of_words(self, sentence: Sentence, draft: Draft) -> Hypothesis:
        source, evidence, findings = sentence.source, draft.evidence, []
        if not draft.words or (has_words(source.words) and not has_words(draft.words)):
            positions = range(len(source.words))
            draft = Draft(list(source.words), [(n, n) for n in positions], [None] * len(positions))
            findings = [KEPT] * has_words(source.words)
        next_step("restore")
        target = punctuated(source, self._restorer.restore(source, draft), self._language)
        if not findings:
            target = with_elisions(target, self._language, self._restorer.conventions["apostrophe"])
        if not self._judges:
            return Hypothesis(target, tuple(draft.words))
        next_step("check")
        findings = findings or self._findings(sentence, draft, target.text)
        evidence = {**evidence, **untranslated_evidence(self._models, sentence, draft.words)}
        return self._judged(sentence, target, tuple(draft.words), evidence, findings + self._passed_over(sentence))

    def _of_text(self, sentence: Sentence, draft: TextDraft) -> Hypothesis | None:
        """Return None if the draft's markers are not sound, or if it is no translation of the sentence at all."""
        markers, models = sentence.markers, self._models
        if not (target := markers.restore(draft.text)):
            return None
        target = in_capitals_like(markers.source, punctuated(markers.source, target, self._language))
        source, prepared = markers.source, self._restorer.target.tokenise(markers.parsed(target))
        findings = models.checker.of_texts([(source, prepared)], [self._matcher.glossary.find(source)])[0].findings
        may_be_copied = len(source.words) <= LABEL_WORDS  # translators often leave a label as it is
        if any(one.is_grave and not (may_be_copied and one.kind == "untranslated") for one in findings):
            return None
        if source.signs.reserved & set(prepared.words) - set(source.words):
            return None
        missing = (one.content.text for one in markers.missing(draft.text) if one.is_literal)
        findings += [Finding("syntax", LOST, [text]) for text in missing if text not in target.text]
        findings += [
            *check_signs(source.segment.text, target.text),
            *check_forms(models.checker.model, prepared.words, sentence.terms),
        ]
        findings += [REPEATED] * (len(target.segment.tags) > len(source.segment.tags))
        near = [models.stored(one).target.words for one in sentence.matches[:1] if one.score >= DEFAULT_FLOOR]
        target = target._replace(spans=tuple(origin_spans(prepared, near[0] if near else (), sentence.terms)))
        hypothesis = self._judged(
            sentence, target, prepared.words, draft.evidence, findings + self._passed_over(sentence)
        )
        return hypothesis._replace(is_text_draft=True)

    def _passed_over(self, sentence: Sentence) -> list[Finding]:
        checker, exact = self._models.checker, [one for one in sentence.matches[:1] if one.score == EXACT]
        passed_over = filter(checker.is_passed_over, exact)
        return [Finding("suspect", f"{PASSED_OVER} {checker.of_match(one)[0].message}") for one in passed_over]

    def _findings(self, sentence: Sentence, draft: Draft, text: str) -> list[Finding]:
        source, gaps = sentence.source, self._models.gaps
        termed = {position for term in sentence.terms for position in range(term.start, term.stop)}
        links = [(i, j) for i, j in draft.alignment if i not in termed and gaps.is_gap(source.words[i])]
        guessed = [(i, j) for i, j in links if gaps.is_guess(source.words[i], draft.words[j])]
        filled = guessed + [(i, j) for i, j in links if gaps.is_in_background(source.words[i])]
        adapted = sentence.adaptation.origins(source.words, draft)
        guessed = [link for link in guessed if link[1] not in adapted]
        filled += [(i, j) for i, j in draft.alignment if j in adapted]
        guesses = [Finding("unknown", GUESS, [source.tokens[i]], [draft.words[j]]) for i, j in dict(guessed).items()]
        doubts = [
            *guesses,
            *check_signs(source.segment.text, text),
            *check_forms(self._models.checker.model, draft.words, sentence.terms),
        ]
        return self._models.checker.of_draft(source, draft.words, text, sentence.terms, filled) + doubts

    def _judged(
        self, sentence: Sentence, target: Target, words: tuple[str, ...], own: Mapping[str, float], found: list[Finding]
    ) -> Hypothesis:
        next_step("write")
        match = next(iter(sentence.matches), None)
        evidence = {**gather_evidence(self._models, sentence.source, words, target, match), **own}
        return Hypothesis(target, words, [Weighted(len(sentence.source.words), evidence)], found)

    def _keeps_sentences_apart(self, source: Prepared, draft: Draft | TextDraft) -> bool:
        """Whether no word has crossed the end of a sentence. A text draft has no links that would show it."""
        if isinstance(draft, TextDraft):
            return True
        bare, draft, _ = without_meta_words(source, draft)
        starts = set(sentence_starts(bare, self._restorer.abbreviations))
        numbers = list(accumulate(position in starts for position in range(len(bare.words))))
        order = sorted((position, numbers[origin]) for origin, position in draft.alignment)
        return all(first[1] <= second[1] for first, second in pairwise(order))
