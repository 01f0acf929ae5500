"""Tell a corrected term from a sentence that was merely put in other words.

Most translations have a word that the memory usually words otherwise, and that suits their own context alone.
"""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from tmgraft.adaptation.aligning import content_words, word_probabilities
from tmgraft.adaptation.nouns import nouns_and_content
from tmgraft.checks.model import CheckModel
from tmgraft.checks.stems import UNSEEN
from tmgraft.memory.stored import Stored
from tmgraft.smt.decoder.decoder import Step
from tmgraft.smt.endings import are_forms
from tmgraft.text.prepare import JOINERS

# A word's translation is a term if it has at most so many words.
LONGEST_TERM = 3
# A pair with more unexplained words than this on either side is too free to tell what each of them stands for.
MOST_UNEXPLAINED = 2
# A translation with this share of a word's links is one of the memory's wordings, and with that share its main one.
USUAL_SHARE, MAIN_SHARE = 0.1, 0.4
# Below this share a wording is all but unheard of. Beside such a one, a merely unusual word is no sign of rephrasing.
RARE_SHARE = 0.005
# Edits that a new term may bring with it, such as another article; and the fewest words that show a draft was kept.
SIDE_EDITS, FEWEST_KEPT = 1, 2

Phrase = tuple[str, ...]


class Term(NamedTuple):
    """The content words of a word's translation. It `is_new` if the memory words it otherwise.

    A noun is taken for a term even if other words of its sentence have changed too.
    """

    words: Phrase
    is_new: bool
    is_noun: bool = False


class Change(NamedTuple):
    """A term in the place of the `old` one, which the engine's own draft has.

    It `is_alone` if no other word is unusual, and `is_post_edit` if the draft was otherwise kept.
    """

    words: Phrase
    old: str
    is_alone: bool
    is_post_edit: bool

    def bears_on(self, position: int, draft: Sequence[Step]) -> bool:
        """Not where the word is part of a phrase that means something else, as "box" is in "check box"."""
        step = next(step for step in draft if step.start <= position < step.stop)
        return step.stop - step.start == 1 or any(self.old in word or are_forms(self.old, word) for word in step.words)


def terms_of(model: CheckModel, stored: Stored, languages: tuple[str, str]) -> dict[str, Term]:
    """For each word that translators never drop, and that surely has a translation of its own here, that one.

    It is sure if the lexicon knows it, if it is a noun, or if hardly any other word of the pair is unexplained.
    """
    source, target = stored.source.words, stored.target.words
    sides = model.encode([(source, target)])
    is_noun, contents = nouns_and_content(model, stored, languages)
    is_left = [
        own & ~np.any(found.is_rendered, axis=1) for own, found in zip(contents, model.evidence(sides), strict=True)
    ]
    is_plain = max(own.sum() for own in is_left) <= MOST_UNEXPLAINED
    stems, shares = sides[0].rows["stems"][:, 0], word_probabilities(model, source, target)[0]
    is_term = contents[0] & (model.lexicon.source["is_required"][stems] | (stems == UNSEEN))
    terms = {}
    for position in np.flatnonzero(is_noun | (is_term & (is_plain | ~is_left[0]))).tolist():
        places = _translation(stored.links, position)
        wanted = [place for place in places if contents[1][place] or target[place] in JOINERS.values()]
        if len(places) <= LONGEST_TERM and wanted:
            is_new = shares[position, wanted].max() < USUAL_SHARE and stems[position] != UNSEEN
            terms[source[position]] = Term(
                tuple(target[place] for place in wanted), bool(is_new), bool(is_noun[position])
            )
    return terms


def _translation(links: Sequence[Sequence[int]], position: int) -> range:
    """A source word's own stretch of the translation, if no other word's links reach into that."""
    own = [j for i, j in links if i == position]
    places = range(min(own), max(own) + 1) if own else range(0)
    return places if all(i == position for i, j in links if j in places) else range(0)


def lost_words(model: CheckModel, words: Sequence[str], draft: Sequence[str]) -> list[str]:
    """Those of which the draft has none of the memory's wordings."""
    return list(compress(words, word_probabilities(model, words, draft)[0].max(axis=1, initial=0) < USUAL_SHARE))


def changes_of(model: CheckModel, stored: Stored, terms: dict[str, Term], draft: Sequence[str]) -> dict[str, Change]:
    source, target = stored.source.words, stored.target.words
    is_content = content_words(model.lexicon.target, model.target.encode([target]).rows)
    changed = {word for word in compress(target, is_content.tolist()) if not _has_form(draft, word)}
    likeliest = word_probabilities(model, source, target)[0].max(axis=0)
    odd, unheard = (changed.intersection(compress(target, likeliest < share)) for share in (USUAL_SHARE, RARE_SHARE))
    unknown = sum(word.isalpha() and not model.source.frequency(word) for word in source)
    shares, changes = dict(zip(source, word_probabilities(model, source, draft)[0], strict=True)), {}
    for word, term in terms.items():
        share = shares[word].max(initial=0)
        if share < USUAL_SHARE or word in term.words or all(_has_form(draft, one) for one in term.words):
            continue
        if not _has_form(target, old := draft[shares[word].argmax()]):
            kept = [one for one in target if one not in term.words]
            edits = Levenshtein.distance([one for one in draft if one != old], kept)
            is_post_edit = changed.isdisjoint(kept) and edits <= min(SIDE_EDITS, len(kept) - FEWEST_KEPT)
            is_unheard = not unheard.isdisjoint(term.words)
            is_alone = len((unheard if is_unheard else odd).difference(term.words)) <= unknown or term.is_noun
            is_new = term.is_new and not odd.isdisjoint(term.words)
            # Any one of these signs is often chance.
            if is_post_edit + is_new + (is_unheard and is_alone) + (share >= MAIN_SHARE) > 1:
                changes[word] = Change(term.words, old, is_alone, is_post_edit)
    return changes


def _has_form(words: Sequence[str], word: str) -> bool:
    return any(are_forms(word, other) for other in words)
