"""Find a glossary's terms in an input."""

import re
from collections.abc import Iterable

from tmgraft.formats.segment import Segment
from tmgraft.text.prepare import Preparer
from tmgraft.text.types import Prepared, Term, is_class_word

# For each source language: what a word ends in, as a pattern, and what takes its place in the regular plurals.
PLURAL_ENDINGS = {
    "en": [("(?<![sx])(?<![cs]h)", "s"), ("(?:(?<=[sxo])|(?<=[cs]h))", "es"), ("y", "ies")],
    "de": [("", "e"), ("", "en"), ("(?<=e)", "n"), ("", "s"), ("", "es")],
    "fr": [("", "s"), ("(?<=u)", "x"), ("al", "aux")],
    "nl": [("", "s"), ("", "en")],
    **{code: [("", "s"), ("", "es")] for code in ("es", "pt")},
}
SHORTEST_INFLECTED, SHORTEST_PART = 3, 4
COMPOUNDING = ("af", "da", "de", "et", "fi", "hu", "is", "nb", "nl", "nn", "no", "sv")


class Glossary:
    """Terms match whole words in any case, and their plurals. An acronym, or a name to keep, needs its capitals.

    Of two that overlap, the first and then the longer wins.
    """

    def __init__(self, pairs: Iterable[tuple[str, str]], source: Preparer, target: Preparer) -> None:
        self._terms: dict[tuple[str, ...], list[tuple[tuple[str, ...], Prepared]]] = {}
        for term, translation in pairs:
            found, wanted = (
                side.tokenise(side.parse(Segment(text))) for side, text in ((source, term), (target, translation))
            )
            if found.words and wanted.words:
                self._terms.setdefault(_key(found), []).append((found.tokens, wanted))
        self._singulars = {
            (*words[:-1], plural): words
            for words, entries in self._terms.items()
            for plural in plurals_of(words[-1], source.language)
            if not _is_name(*entries[0])
        }
        self._has_compounds = source.language in COMPOUNDING
        self._longest = max(map(len, self._terms), default=0)

    def find(self, prepared: Prepared) -> list[Term]:
        if not self._terms:
            return []
        words, terms, start = _key(prepared), [], 0
        while start < len(words):
            stops = range(min(start + self._longest, len(words)), start, -1)
            found = ((stop, self._entries(words[start:stop], prepared.tokens[start:stop])) for stop in stops)
            stop, entries = next((one for one in found if one[1]), (0, []))
            if stop:
                same_case = (wanted for tokens, wanted in entries if tokens == prepared.tokens[start:stop])
                best = next(same_case, entries[0][1])
                others = tuple(wanted for _, wanted in entries if wanted is not best)
                terms.append(Term(start, stop, best, words[start:stop] not in self._terms, others))
            start = stop or start + 1
        return terms

    def find_in_compounds(self, prepared: Prepared) -> list[Term]:
        """Also find a term at the start or the end of a longer word, in a language that writes compounds as one."""
        terms = self.find(prepared)
        taken = {position for term in terms for position in range(term.start, term.stop)}
        for position, word in enumerate(prepared.words) if self._has_compounds else ():
            cuts = range(SHORTEST_PART, len(word) - SHORTEST_PART + 1) if position not in taken else ()
            parts = (part for cut in cuts for part in (word[:cut], word[cut:]) if (part,) in self._terms)
            if part := max(parts, key=len, default=""):
                first, *others = (wanted for _, wanted in self._terms[part,])
                terms.append(Term(position, position + 1, first, True, tuple(others)))
        return terms

    def _entries(self, words: tuple[str, ...], given: tuple[str, ...]) -> list[tuple[tuple[str, ...], Prepared]]:
        def fits(token: str, other: str) -> bool:
            return len(token) == 1 or not token.isupper() or other[: len(token)].isupper()

        entries = self._terms.get(words) or self._terms.get(self._singulars.get(words, ()), [])
        fitting = (entry for entry in entries if all(map(fits, entry[0], given, strict=False)))
        return [entry for entry in fitting if not (_is_name(*entry) and given[0].islower())]


def _is_name(tokens: tuple[str, ...], translation: Prepared) -> bool:
    return tokens == translation.tokens and tokens[0][0].isupper()


def plurals_of(word: str, language: str) -> list[str]:
    """Return the regular plurals that a word may have. A short word's would too often be another word."""
    endings = PLURAL_ENDINGS.get(language, ()) if len(word) >= SHORTEST_INFLECTED and word.isalpha() else ()
    return [re.sub(f"{old}$", new, word, count=1) for old, new in endings if re.search(f"{old}$", word)]


def singulars_of(word: str, language: str) -> list[str]:
    """Return the words of which this one may be the regular plural."""
    endings = ((new, old if old.isalpha() else "") for old, new in PLURAL_ENDINGS.get(language, ()))
    found = (word.removesuffix(new) + old for new, old in endings if word.endswith(new))
    return [one for one in dict.fromkeys(found) if word in plurals_of(one, language)]


def _key(prepared: Prepared) -> tuple[str, ...]:
    return tuple(
        token if is_class_word(word) else word for token, word in zip(prepared.tokens, prepared.words, strict=True)
    )
