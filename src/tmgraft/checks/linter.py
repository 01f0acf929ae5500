"""Check the translations of a file or a project, as `tmgraft check` does. Without an engine, all but their meaning."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property

from tmgraft.checks.address import Address
from tmgraft.checks.checker import Checked, Checker, check_form, for_plural_form, parsed_pair
from tmgraft.checks.links import check_links
from tmgraft.checks.meaning import Verdict
from tmgraft.checks.numbers import check_numbers, check_units
from tmgraft.checks.opposites import check_opposites
from tmgraft.checks.placeholders import Reading, usual_notations
from tmgraft.checks.style import check_copy, check_punctuation, check_repetition
from tmgraft.checks.warnings import HINT, Finding, Text
from tmgraft.checks.wrong_words import WordCosts, check_wrong_word
from tmgraft.core.languages import primary_language
from tmgraft.formats.labelled import Labelled
from tmgraft.text.glossary import Glossary
from tmgraft.text.syntax.parser import Parsed, Parser
from tmgraft.text.types import Prepared, Term

# The lexicon of a smaller memory takes too many free renderings for faults, so its doubts are only hints.
FEWEST_PAIRS = 5000
LEXICON_KINDS = ("omitted", "added", "mismatch", "language")
CLOCK_TIME = re.compile(r"\d:\d\d|\d ?[AaPp]\.?[Mm]\b")


class Linter:
    """`job` has all the pairs, which tell the placeholders' notation and the form of address. With `costs`, a
    pretrained model has a say on each word.
    """

    def __init__(
        self,
        job: Sequence[Labelled],
        parser: Parser,
        checker: Checker | None = None,
        glossary: Glossary | None = None,
        costs: WordCosts | None = None,
    ) -> None:
        self._job, self._parser, self._checker, self._glossary, self._costs = job, parser, checker, glossary, costs
        self._notations = usual_notations([one.unit.source.text for one in job])
        self._language = parser.languages[1]

    def check(self, pairs: Sequence[Labelled], errors_only: bool = False) -> list[Checked]:
        parsed = [parsed_pair(self._parser, one.unit, one.flags) for one in pairs]
        meanings = self._meanings(parsed) if self._checker and not errors_only else [([], 0.0)] * len(pairs)
        checked = []
        for pair, sides, (meaning, surprise) in zip(pairs, parsed, meanings, strict=True):
            unit, reading = pair.unit, Reading(pair.unit.source.text, pair.flags, self._notations)
            found = check_form(self._parser, unit, *sides, reading, pair.key)
            if not errors_only and (unit.target.text.strip() or not unit.plural):
                wording = [] if any(one.is_grave for one in meaning) else self._wording(*sides, reading, bool(found))
                found = [*for_plural_form([*meaning, *wording], unit.plural), *found]
            checked.append(Checked(unit, sides[0].segment.text, sides[1].segment.text, found, surprise))
        return checked

    @cached_property
    def _address(self) -> Address:
        return Address(self._language, (one.unit.target.text for one in self._job))

    def _wording(self, source: Parsed, target: Parsed, reading: Reading, has_fault: bool) -> list[Finding]:
        """The numbers in placeholders, selectors and addresses have checks of their own."""
        found = list(check_links(source.original.native(), target.original.native()))
        has_branches = any(one.template for side in (source, target) for one in side.constructs)
        ours, theirs = (reading.placeholders(side.segment.text)[1] for side in (source, target))
        if not (found or has_branches or has_fault):
            found += [*check_numbers(ours, theirs, self._language), *check_units(ours, theirs)]
        if not has_branches:
            found += [*check_punctuation(ours, theirs, self._language), *check_repetition(ours, theirs, self._language)]
        found += self._address.check(theirs, ours)
        return [*found, *(() if self._checker else check_copy(ours, theirs))]

    def _meanings(self, parsed: Sequence[tuple[Parsed, Parsed]]) -> list[tuple[list[Finding], float]]:
        assert self._checker
        checker, prepared = self._checker, list(map(self._checker.tokenised, parsed))
        terms = [self._glossary.find_in_compounds(one) if self._glossary else [] for one, _ in prepared]
        verdicts = list(map(_without_explained, checker.of_words(prepared, terms), prepared, terms, strict=True))
        # The model is slow, so it is asked only about the pairs in which the lexicon doubts no more than a word.
        asked = [n for n, one in enumerate(verdicts) if all(own.is_one_word for own in one.findings)]
        costs = dict(zip(asked, self._costs([prepared[n] for n in asked]), strict=True)) if self._costs else {}
        return [
            (self._weighed(checker, checker.texts(pair), verdict, costs.get(n, {})), verdict.surprise)
            for n, (pair, verdict) in enumerate(zip(prepared, verdicts, strict=True))
        ]

    def _weighed(
        self, checker: Checker, texts: tuple[Text, Text], verdict: Verdict, costs: Mapping[str, float]
    ) -> list[Finding]:
        """An opposite, or a word that the model rejects, explains what the lexicon doubts, and takes its place."""
        found, languages = verdict.findings, list(map(primary_language, self._parser.languages))
        others = [one for one in found if one.kind not in LEXICON_KINDS]
        is_related = "en" in languages and not any(one.is_grave or one.kind == "negation" for one in found)
        causes = list(check_opposites(checker.model, *texts, languages.index("en"))) if is_related else []
        if causes := causes or list(check_wrong_word(*texts, costs, verdict.word_surprises, bool(found))):
            return [*causes, *others]
        is_weak = bool(costs) or checker.pairs < FEWEST_PAIRS
        return [one._replace(severity=HINT) if is_weak and one.kind in LEXICON_KINDS else one for one in found]


def _without_explained(verdict: Verdict, pair: tuple[Prepared, Prepared], terms: Sequence[Term]) -> Verdict:
    """A glossary's term need not be the memory's, and each language has its own words round a time of day."""
    termed = {pair[0].tokens[position] for term in terms for position in range(term.start, term.stop)}
    doubted = {token for one in verdict.findings if one.is_one_word for token in one.source}
    if termed & doubted or CLOCK_TIME.search(pair[0].segment.text):
        return verdict._replace(findings=[one for one in verdict.findings if not one.is_one_word])
    return verdict
