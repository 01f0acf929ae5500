"""Find the nouns of a short new pair, and link each to the word that has taken the place of its usual translation."""

from collections.abc import Sequence

import numpy as np

from tmgraft.adaptation.aligning import content_words, word_probabilities
from tmgraft.checks.model import CheckModel
from tmgraft.core.arrays import Array
from tmgraft.core.languages import primary_language
from tmgraft.memory.stored import Stored
from tmgraft.text.prepare import JOINERS

# A term is nearly always a noun, and other words are more often just put otherwise. These words tell a noun.
DETERMINERS = {
    "en": "the a an this these those your my their its all another each every any no",
    "de": "der die das den dem des ein eine einen einem einer eines diese dieser dieses diesen ihr ihre ihren alle",
    "fr": "le la les l' un une des du ce cet cette ces votre vos chaque",
    "es": "el la los las un una este esta estos estas su sus cada",
    "it": "il lo la i gli le l' un uno una questo questa ogni",
    "nl": "de het een deze dit uw alle elke",
    "pt": "o a os as um uma este esta seu sua cada",
}
# So many words after a determiner are a noun, or its adjective.
PHRASE_WORDS = 2
# A longer sentence is too often translated freely for a changed noun to be a new term.
LONGEST_SOURCE = 12
# A word with less than this share of any source word's links is unexplained.
EXPLAINED = 0.1


def nouns_and_content(model: CheckModel, stored: Stored, languages: tuple[str, str]) -> tuple[Array, list[Array]]:
    """Mark the source's content words that follow a determiner, as nouns do, and the content words of both sides."""
    pair = stored.source.words, stored.target.words
    determiners = [DETERMINERS.get(primary_language(code), "").split() for code in languages]
    contents = [
        content_words(stems, side.rows) & ~np.isin(words, own)
        for stems, side, words, own in zip(model.lexicon[:2], model.encode([pair]), pair, determiners, strict=True)
    ]
    is_noun, left = np.zeros(len(pair[0]), np.bool_), 0
    for position, word in enumerate(pair[0] if len(pair[0]) <= LONGEST_SOURCE else ()):
        is_noun[position] = left > 0 and contents[0][position] and word.isalpha()
        left = PHRASE_WORDS if word in determiners[0] else (left - 1) * bool(is_noun[position])
    return is_noun, contents


def with_nouns_linked(model: CheckModel, stored: Stored, languages: tuple[str, str]) -> Stored:
    """A noun whose usual translation is absent gets the nearest unexplained word, whole, and loses its stray links."""
    is_noun, (_, is_content) = nouns_and_content(model, stored, languages)
    if not is_noun.any() or not stored.target.words:
        return stored
    links, shares = list(stored.links), word_probabilities(model, stored.source.words, stored.target.words)[0]
    is_unexplained = is_content & (shares.max(axis=0) < EXPLAINED)
    for position in np.flatnonzero(is_noun).tolist():
        own = [j for i, j in links if i == position and is_content[j]]
        if not own:
            free = set(np.flatnonzero(is_unexplained).tolist()) - {j for _, j in links}
            before = max((j for i, j in links if i == position - 1), default=position - 1)
            own = sorted(free, key=lambda j: abs(j - before - 1))[:1]
        if own and is_unexplained[own].all():
            whole = _with_hyphens(own, stored.target.words)
            beside = [j for i, j in links if i == position and j in (whole[0] - 1, whole[-1] + 1)]
            links = [one for one in links if one[0] != position] + [[position, j] for j in (*whole, *beside)]
    return stored._replace(links=sorted(links))


def _with_hyphens(places: Sequence[int], words: Sequence[str]) -> list[int]:
    """Add the other parts of a hyphenated word."""
    found = set(places)
    for step in (1, -1):
        edge = max(places) if step > 0 else min(places)
        while 0 <= edge + 2 * step < len(words) and words[edge + step] in JOINERS.values():
            found |= {edge + step, edge := edge + 2 * step}
    return sorted(found)
