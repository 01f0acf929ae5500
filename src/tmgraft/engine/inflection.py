"""Give the words of a draft the inflection of its plural category.

The models know nothing of categories, so a draft for 5 files may have the word for 2. The stored plural messages that
share words with the source show which word each category takes.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import chain

from rapidfuzz.distance import Prefix

from tmgraft.checks.warnings import Finding
from tmgraft.core.languages import primary_language
from tmgraft.drafting.mode import Sentence
from tmgraft.engine.hypotheses import Hypothesis
from tmgraft.engine.matching import SentenceMatcher
from tmgraft.formats.plurals import ONE, OTHER, PluralForm, categories_of
from tmgraft.formats.segment import Segment
from tmgraft.memory.search import ContextMatch
from tmgraft.text.protected import class_positions
from tmgraft.text.syntax.arguments import ARGUMENT
from tmgraft.text.targets import edited_target, free_words

WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f\u064b-\u065f])*")
# Two words are forms of one if they start alike for this share of the longer one.
SHARED_START = 0.5
DUAL, TWO = "two", frozenset(["2", "two", "both", "twice"])
# Languages whose nouns have a dual. Naming them saves loading CLDR's rules for every other job.
DUAL_LANGUAGES = ("ar", "dsb", "hsb", "sl")
# The counted noun is among so many words after the number.
COUNTED_WORDS = 2
UNINFLECTED = "No stored plural message shows how the form “{}” is inflected here. Check its endings."


class Inflector:
    def __init__(self, matcher: SentenceMatcher) -> None:
        self._matcher, self._models = matcher, matcher.models

    def inflected(self, sentence: Sentence, hypothesis: Hypothesis, form: PluralForm | None) -> Hypothesis:
        """Outside a plural message, only a dual is put right, and only in a draft that does not speak of two."""
        language, stored = self._models.settings["target"], hypothesis.stored
        if stored and (not form or isinstance(stored.match, ContextMatch)):
            return hypothesis
        if not form and not (primary_language(language) in DUAL_LANGUAGES and TWO.isdisjoint(sentence.source.tokens)):
            return hypothesis
        categories = [name for name, numbers in (categories_of(language) or {}).items() if numbers and name != ONE]
        if len(categories) <= 1 or (form and (form.category not in categories)):
            return hypothesis
        wanted = form.category if form else "few"
        swaps, right = dict[str, str](), set[str]()
        for forms in self._stored_forms(sentence, wanted, categories if form else [wanted, DUAL]):
            right.update(forms[wanted])
            swaps = dict(_counterparts(forms, wanted)) | swaps
        words = list(free_words(hypothesis.target, WORD))
        edits = [(*one.span(), _cased_like(one[0], new)) for one in words if (new := swaps.get(one[0].lower()))]
        is_shown = edits or any(one[0].lower() in right for one in words)
        doubts = (
            [Finding("inflection", UNINFLECTED.format(wanted))] if form and wanted != OTHER and not is_shown else []
        )
        return hypothesis._replace(
            stored=None if edits else stored,
            target=edited_target(hypothesis.target, edits),
            findings=[*hypothesis.findings, *doubts],
        )

    def _stored_forms(self, sentence: Sentence, wanted: str, categories: list[str]) -> Iterator[dict[str, list[str]]]:
        """The words of each form, for the stored messages that have the wanted one. The nearest message is first."""
        source, matcher = sentence.source.bare or sentence.source, self._matcher
        counted = (" ".join(source.tokens[n + 1 : n + 1 + COUNTED_WORDS]) for n in class_positions(source.words)[:1])
        alike = (self._models.alike_in_words(one, matcher.exclude) for one in [source.segment, *map(_counted, counted)])
        near = filter(None, map(self._models.memory.get, chain.from_iterable(ids.tolist() for ids in alike)))
        for text in dict.fromkeys(match.source for match in chain(sentence.matches, near)):
            if matcher.stored_form(text, wanted):
                found = ((name, matcher.stored_form(text, name)) for name in categories)
                yield {name: WORD.findall(ARGUMENT.sub(" ", one.target.text).lower()) for name, one in found if one}


def _counted(words: str) -> Segment:
    return Segment(f"%d {words}")


def _counterparts(forms: Mapping[str, list[str]], wanted: str) -> Iterator[tuple[str, str]]:
    """Each word that only another form has, with the word that stands for it in the wanted form."""
    for words in forms.values():
        own = [word for word in forms[wanted] if word not in words]
        for word in sorted(set(words).difference(forms[wanted])):
            share, counterpart = max(((Prefix.normalized_similarity(word, one), one) for one in own), default=(0, ""))
            if share >= SHARED_START:
                yield word, counterpart


def _cased_like(old: str, new: str) -> str:
    return new.upper() if old.isupper() and len(old) > 1 else new.capitalize() if old[0].isupper() else new
