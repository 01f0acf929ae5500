"""Give each word of a draft its written form: a protected value, a stored token, or the model's choice of case."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from tmgraft.core.arrays import Array
from tmgraft.text.case import CAPITALISED, LOWER, UPPER, case_features, case_of, first_sources, first_word, has_case
from tmgraft.text.numbers import format_number
from tmgraft.text.prepare import NUMBER, Preparer, unmask
from tmgraft.text.sentences import SENTENCE_ENDS
from tmgraft.text.types import Draft, Origin, Prepared, is_class_word

# So few capitals, as in OK, say nothing of how the rest would be written.
LONGEST_INITIALS = 2


class Speller:
    """`conventions` are those of `Restorer`."""

    def __init__(self, conventions: Mapping[str, Any], case_weights: Array, target: Preparer) -> None:
        self._conventions, self._case_weights, self._target = conventions, case_weights, target
        # The engine sets this to the usual forms of the words that the memory hardly has, if it has other text.
        self.form_of: Callable[[str], str | None] | None = None
        self._shared_words = frozenset(conventions["shared_words"])

    def spell(
        self,
        source: Prepared,
        draft: Draft,
        values: Mapping[int, int],
        opened: Collection[int],
        starts: Collection[int],
    ) -> list[str]:
        """`values` gives the input position for each class word, `opened` the output positions at which a tag opens,
        and `starts` the input positions at which a further sentence does.
        """
        copies = _copied_tokens(source, draft)
        first = first_word(draft.words)
        tokens, undecided = [], []
        for position, (word, origin) in enumerate(zip(draft.words, draft.origins, strict=True)):
            if position in values:
                tokens.append(self._value(source, values[position]))
            elif origin and _keeps_stored_case(origin, position == first and not _follows_number(draft, position)):
                token = origin.target.tokens[origin.position]
                tokens.append(
                    self._with_usual_apostrophe(token) if "'" in word and origin.kind != "glossary" else token
                )
            elif form := self._usual_form(word, copies.get(position)):
                tokens.append(form)
            elif position in copies and (word not in self._shared_words or word[0].isdigit()):
                tokens.append(copies[position])
            else:
                tokens.append(self._usual_spelling(word))
                if has_case(word):
                    undecided.append(position)
        if undecided:
            sources = first_sources(len(tokens), draft.alignment)
            features = case_features(source, draft.words, sources, opened, undecided)
            for position, case in zip(undecided, self._case_weights[features].sum(axis=1).argmax(axis=1), strict=True):
                tokens[position] = self._cased(tokens[position], case, copies.get(position))
        if is_shouted(source):
            return [self._target.upper(token) if _is_free(draft, n) else token for n, token in enumerate(tokens)]
        if first == 0 and tokens[0].islower() and _opens_with_capital(source) and not copies.get(0, "").islower():
            tokens[0] = self._target.capitalise(tokens[0])
        for end, position in draft.alignment:
            after = position + 1
            if end + 1 in starts and draft.words[position] in SENTENCE_ENDS and after < len(tokens):
                is_free = tokens[after].islower() and _is_free(draft, after) and not copies.get(after, "").islower()
                tokens[after] = self._target.capitalise(tokens[after]) if is_free else tokens[after]
        return tokens

    def _value(self, source: Prepared, position: int) -> str:
        is_number = source.words[position] == NUMBER
        return format_number(self._conventions["numbers"], source, position) if is_number else source.tokens[position]

    def _usual_form(self, word: str, copied: str | None) -> str | None:
        """A word that the input has too may only gain a capital."""
        return self.form_of(word) if self.form_of and (not copied or copied.islower()) else None

    def _usual_spelling(self, word: str) -> str:
        return self._with_usual_apostrophe(self._conventions["spellings"].get(word) or unmask(word))

    def _with_usual_apostrophe(self, token: str) -> str:
        """So that one segment never mixes the two shapes. A lone one may be a quotation mark, and stays."""
        return token.replace("’", "'").replace("'", self._conventions["apostrophe"]) if len(token) > 1 else token

    def _cased(self, token: str, case: int, copied: str | None) -> str:
        """A word that the input has too keeps its spelling, unless the model only moves its first letter's case."""
        if copied and (case_of(copied) == case or not copied[1:].islower()):
            return copied
        if case == UPPER:
            return self._target.upper(token)
        return self._target.capitalise(token) if case == CAPITALISED and token.islower() else token


def _copied_tokens(source: Prepared, draft: Draft) -> dict[int, str]:
    """The input's token for each output word that is linked to the same word."""
    return {j: source.tokens[i] for i, j in draft.alignment if source.words[i] == draft.words[j]}


def _keeps_stored_case(origin: Origin, is_first: bool) -> bool:
    """A capital that only opened the stored sentence says nothing about the word elsewhere."""
    token = origin.target.tokens[origin.position]
    if origin.kind == "glossary" or not has_case(origin.target.words[origin.position]):
        return True
    if case_of(token) != LOWER and not token.istitle():
        return True
    return not is_first and (origin.position != first_word(origin.target.words) or case_of(token) == LOWER)


def _follows_number(draft: Draft, position: int) -> bool:
    """Whether a stored word stands after a number, here and where it was stored, as in "3 mai"."""
    origin = draft.origins[position]
    if not (origin and origin.position and position):
        return False
    return draft.words[position - 1] == origin.target.words[origin.position - 1] == NUMBER


def is_shouted(source: Prepared) -> bool:
    """Whether the input is in capitals. Acronyms among Japanese or Arabic words are not."""
    words = [token for token, word in zip(source.tokens, source.words, strict=True) if word[0].isalpha()]
    return len("".join(words)) > LONGEST_INITIALS and all(map(str.isupper, words))


def _is_free(draft: Draft, position: int) -> bool:
    origin = draft.origins[position]
    return not is_class_word(draft.words[position]) and not (origin and origin.kind == "glossary")


def _opens_with_capital(source: Prepared) -> bool:
    first = first_word(source.words)
    return first >= 0 and source.tokens[first][0].isupper()
