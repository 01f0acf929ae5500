"""Find a glossary's terms in an input."""

from collections.abc import Iterable

from tmgraft.formats.segment import Segment
from tmgraft.text.prepare import Preparer
from tmgraft.text.types import Prepared, Term, is_class_word


class Glossary:
    """Terms match whole words in any case, but an acronym only in capitals.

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
                terms.append(Term(start, stop, next(same_case, entries[0][1])))
            start = stop or start + 1
        return terms

    def _entries(self, words: tuple[str, ...], given: tuple[str, ...]) -> list[tuple[tuple[str, ...], Prepared]]:
        def fits(token: str, other: str) -> bool:
            return len(token) == 1 or not token.isupper() or other.isupper()

        return [entry for entry in self._terms.get(words, ()) if all(map(fits, entry[0], given))]


def _key(prepared: Prepared) -> tuple[str, ...]:
    return tuple(
        token if is_class_word(word) else word for token, word in zip(prepared.tokens, prepared.words, strict=True)
    )
