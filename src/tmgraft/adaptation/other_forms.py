"""Carry a corrected term from its singular to its plural, and back."""

from collections.abc import Callable, Iterator, Sequence

from tmgraft.adaptation.gaps.guesses import CAPITALISE_NOUNS
from tmgraft.adaptation.selection import Adaptation
from tmgraft.formats.segment import Segment
from tmgraft.text.glossary import plurals_of, singulars_of
from tmgraft.text.prepare import Preparer
from tmgraft.text.types import Term


def terms_in_other_forms(
    words: Sequence[str], adaptation: Adaptation, target: Preparer, frequency: Callable[[str], int]
) -> Iterator[Term]:
    """Each is forced as a glossary's plural is, and so has a warning that its form needs a look.

    The wording gets its other number if the memory knows that form, or the language has only one way to make it.
    """
    for position, (corrected, new_pair) in adaptation.other_forms.items():
        stored = new_pair.stored.target
        tokens = [stored.tokens[stored.words.index(word)] for word in new_pair.changes[corrected].words]
        if len(tokens) == 1:
            inflect = plurals_of if len(words[position]) > len(corrected) else singulars_of
            forms = inflect(tokens[0], target.language)
            known = max(forms, key=lambda form: frequency(form.lower()), default="")
            tokens = [known] if len(forms) == 1 or frequency(known.lower()) else tokens
        if target.language not in CAPITALISE_NOUNS and stored.tokens[0] == tokens[0][: len(stored.tokens[0])]:
            tokens[0] = tokens[0].lower()  # it had its capital from the start of the sentence
        yield Term(
            position, position + 1, target.prepare(Segment(" ".join(tokens))), is_inflected=True, is_corrected=True
        )
