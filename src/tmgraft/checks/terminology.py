"""Whether a translation has the glossary's terms."""

from collections.abc import Iterator, Sequence

from tmgraft.checks.model import CheckModel
from tmgraft.checks.warnings import Finding, quoted
from tmgraft.text.types import Prepared, Term

# Inflection may change so many of a word's last letters.
ENDING, SHORTEST_STEM = 1, 3
SHORTEST_PART, UMLAUTS = 6, str.maketrans("äöü", "aou")
# A word counts as an article if it is this share of the memory's words, and so many.
ARTICLE_SHARE, ARTICLE_COUNT = 0.001, 300
# A form that follows an article this rarely, in all or beside one with a further ending, is probably wrong.
FEWEST_USES, RARE_FORM, LONGEST_ENDING = 3, 0.6, 3
UNFITTED = "{target} is the glossary's term as it is listed. Check that its form fits the words round it."
CORRECTED = "{target} follows a correction of the word in its other number. Check its form and the words round it."


def check_forms(model: CheckModel, words: Sequence[str], terms: Sequence[Term]) -> Iterator[Finding]:
    """A draft does not inflect its terms. One is in doubt as a plural, and after an article that is new to it."""
    for term in terms:
        wanted = term.target.words
        for n in (n for n in range(len(words)) if tuple(words[n : n + len(wanted)]) == wanted):
            is_name = term.target.segment.text.istitle() and len(wanted) > 1
            if term.is_inflected or (n and not is_name and _is_new_after_article(model, words[n - 1], words[n])):
                yield Finding("terminology", CORRECTED if term.is_corrected else UNFITTED, target=term.target.tokens)


def _is_new_after_article(model: CheckModel, before: str, word: str) -> bool:
    known, bigrams = model.target, model.bigrams
    if not before.isalpha() or known.frequency(before) < max(ARTICLE_SHARE * known.counts.sum(), ARTICLE_COUNT):
        return False
    row = slice(*bigrams.first[known.ids[before] : known.ids[before] + 2])
    followers = zip(bigrams.followers[row].tolist(), bigrams.counts[row].tolist(), strict=True)
    forms = {
        known.words[n]: count for n, count in followers if n < len(known.words) and known.words[n].startswith(word)
    }
    others = [count for form, count in forms.items() if len(word) < len(form) <= len(word) + LONGEST_ENDING]
    return forms.get(word, 0) < max(FEWEST_USES, RARE_FORM * max(others, default=0))


def has_term(words: Sequence[str], term: Term) -> bool:
    """As whole words: "tableau" does not hold "table". Where the source is inflected, its translation may be too."""
    wanted = term.target.words
    if term.is_inflected:
        stems = [word[: max(len(word) - ENDING, SHORTEST_STEM)] for word in wanted]
        starts = range(len(words) - len(stems) + 1)
        return any(all(map(str.startswith, words[n : n + len(stems)], stems, strict=False)) for n in starts)
    return any(tuple(words[n : n + len(wanted)]) == wanted for n, word in enumerate(words) if word == wanted[0])


def has_any_form(words: Sequence[str], term: Term) -> bool:
    """A person may inflect a term, make it a part of a compound, or take any other translation that is listed."""
    for wanted in (one.words for one in (term.target, *term.others)):
        for start in range(len(words) - len(wanted) + 1):
            if all(map(_is_form, words[start : start + len(wanted)], wanted, strict=False)):
                return True
    return False


def _is_form(word: str, wanted: str) -> bool:
    """A short term would be found inside too many other words, so it may only gain an ending."""
    word, wanted = word.translate(UMLAUTS), wanted.translate(UMLAUTS)
    if len(wanted) >= SHORTEST_PART:
        return wanted[:-ENDING] in word
    return word.startswith(wanted[: max(len(wanted) - ENDING, SHORTEST_STEM)]) and len(word) <= len(wanted) + 1 + (
        len(wanted) < 5
    )


def check_terms(
    source: Prepared, words: Sequence[str], terms: Sequence[Term], is_draft: bool = True
) -> Iterator[Finding]:
    for term in terms:
        if not (has_term if is_draft else has_any_form)(words, term):
            message = f"The glossary translates {{source}} as {quoted(term.target.segment.text)}."
            yield Finding("terminology", message, source.tokens[term.start : term.stop])
