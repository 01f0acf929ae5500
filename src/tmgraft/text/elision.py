"""Put right French elision, which breaks where two phrases of a draft meet: "de ouvrir", "d'problème"."""

import re

from tmgraft.core.languages import primary_language
from tmgraft.text.targets import edited_target, free_words
from tmgraft.text.types import Target

# Only a word in small letters is judged, since names and abbreviations go by their sound. So do h and y.
VOWEL, CONSONANT = "[aeiouàâéèêîôœ]", "[bcçdfgjklmnpqrstvwxz]"
NEVER_ELIDED_BEFORE = "ou|et|oui|onze|onzième|à"
WORD_START = r"(?<![\w'’-])"
LACKING = re.compile(
    rf"{WORD_START}(?:[Dd]e|[Ll][ea]|(?:[Qq]|[Ll]orsq|[Pp]uisq)ue|[NnSsJj]e) "
    rf"(?={VOWEL}[^\W\dA-Z_])(?!(?:{NEVER_ELIDED_BEFORE})\b)"
)
NEEDLESS = re.compile(rf"{WORD_START}([DdLlNnSsJj]|(?:[Qq]|[Ll]orsq|[Pp]uisq)u)['’](?=({CONSONANT}[^\W\dA-Z_]{{2,}}))")
# An elided article does not show its gender, so the next word's ending has to.
ARTICLE_ENDINGS = (("e ", ("age", "ème", "isme")), ("es ", ("s",)), ("a ", ("e", "ion", "té")), ("e ", ("",)))


def with_elisions(target: Target, language: str, apostrophe: str) -> Target:
    if primary_language(language) != "fr":
        return target
    lacking = free_words(target, LACKING)
    target = edited_target(target, [(one.end() - 2, one.end(), apostrophe) for one in lacking])
    needless = free_words(target, NEEDLESS)
    return edited_target(target, [(one.end() - 1, one.end(), _full_ending(one[1], one[2])) for one in needless])


def _full_ending(elided: str, following: str) -> str:
    if elided.lower() != "l":
        return "e "
    return next(article for article, endings in ARTICLE_ENDINGS if following.endswith(endings))
