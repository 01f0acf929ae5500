"""Choose the new pairs that bear on one input: near pairs, sources of phrases, and corrections of its terms."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import chain, islice, takewhile
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from tmgraft.adaptation.index import Key, PairIndex, keys_of
from tmgraft.adaptation.new_pair import NewPair
from tmgraft.adaptation.terms import Phrase
from tmgraft.memory.examples import Examples
from tmgraft.memory.neighbours import NEARLY_ONE
from tmgraft.smt.decoder.decoder import Step
from tmgraft.text.glossary import plurals_of, singulars_of
from tmgraft.text.types import Draft, Origin

# So many new pairs get an edit distance. For each word and each two side by side, so many of the most similar are used.
CANDIDATES, FOR_EACH_KEY = 4, 2
# The rarest come first, until there are so many new pairs: each costs about as much as a third of a translation, once.
# Up to 40 gave no better BLEU on gnome-en-de's dev set.
MOST_PAIRS = 6
# So many of the newest corrections with a word decide its wording.
DECIDING = 4
# A correction counts as this much nearer than a pair of the memory, so that its wording wins.
HEAD_START = 1.2
# A word looks for new pairs of its own unless it is this short, and this common, by its ln inverse share of the pairs.
SHORT, TELLING = 3, 2.0


class Adaptation(NamedTuple):
    """`near` has new pairs with their similarity, nearest first. `new_pairs` are those whose phrases it learns.

    `terms` has, for a word of the input, the content words that its translation must have. `other_forms` has, by its
    position, each word that was corrected only in its other number, with that word and its correction.
    """

    near: Sequence[tuple[NewPair, float]] = ()
    terms: dict[str, Phrase] = {}
    new_pairs: Sequence[NewPair] = ()
    other_forms: dict[int, tuple[str, NewPair]] = {}

    def origins(self, source: Sequence[str], draft: Draft) -> dict[int, Origin]:
        """The words of a draft that translate an input word as a new pair does, with their place in that."""
        wanted = {(source[i], draft.words[j]): None for i, j in draft.alignment}
        places = {
            pair: Origin(stored.target, j)
            for stored in (new_pair.stored for new_pair in reversed(self.new_pairs))
            for i, j in stored.links
            if (pair := (stored.source.words[i], stored.target.words[j])) in wanted
        }
        return {
            j: places[source[i], draft.words[j]] for i, j in draft.alignment if (source[i], draft.words[j]) in places
        }


def adaptation_for(
    words: Phrase,
    indexes: Sequence[PairIndex],
    matched: Sequence[NewPair],
    examples: Examples,
    drafted: Callable[[Phrase], Sequence[Step]],
    holds: Callable[[NewPair], bool],
    language: str = "",
) -> Adaptation:
    """The first index is the newest. `matched` are the new pairs among the matches. `holds` rejects outdated ones."""

    @cache
    def is_good(new_pair: NewPair) -> bool:
        return holds(new_pair) and new_pair.is_usable

    rarities = examples.rarities(words)
    telling = {
        word for word, rarity in rarities.items() if word[0].isalpha() and (rarity > TELLING or len(word) > SHORT)
    }
    found = {key: [new_pair for index in indexes for new_pair in index.having(key)] for key in keys_of(words)}
    overlaps = _overlaps(found, rarities)
    candidates = dict.fromkeys([*matched, *sorted(overlaps, key=overlaps.__getitem__, reverse=True)[:CANDIDATES]])
    similarities = {
        new_pair: _similarity(words, rarities, new_pair, examples) for new_pair in filter(is_good, candidates)
    }
    near = sorted(similarities.items(), key=lambda pair: -pair[1])
    chosen: dict[NewPair, None] = {}
    for key in sorted(found, key=lambda key: -_rarity(key, rarities)):
        if len(chosen) < MOST_PAIRS and not telling.isdisjoint([key] if isinstance(key, str) else key):
            ranked = sorted(found[key], key=overlaps.__getitem__, reverse=True)
            chosen |= dict.fromkeys(
                islice((one for one in ranked if not one.is_trained and is_good(one)), FOR_EACH_KEY)
            )
    overruling = {
        word: new_pair
        for word in rarities
        if word in telling
        and (new_pair := _overruling(word, (one for one in found[word] if one.is_correction and is_good(one))))
    }
    related = {
        word: (form, new_pair)
        for word in telling - overruling.keys()
        if not any(word in one.terms for one in found[word][:DECIDING] if one.is_correction and is_good(one))
        for form in (*plurals_of(word, language), *singulars_of(word, language))
        for having in [(one for index in indexes for one in index.having(form))]
        if (new_pair := _overruling(form, (one for one in having if one.is_correction and is_good(one))))
    }
    draft = drafted(words) if overruling or related else ()
    other_forms = {
        position: related[word]
        for position, word in enumerate(words)
        if word in related and related[word][1].changes[related[word][0]].bears_on(position, draft)
    }
    terms = {
        word: overruling[word].changes[word].words
        for position, word in enumerate(words)
        if word in overruling and overruling[word].changes[word].bears_on(position, draft)
    }
    untrained = (new_pair for new_pair, _ in near if not new_pair.is_trained)
    new_pairs = list(dict.fromkeys(chain(map(overruling.__getitem__, terms), untrained, chosen)))
    return Adaptation(near, terms, new_pairs, other_forms)


def _rarity(key: Key, rarities: dict[str, float]) -> float:
    """Two words side by side count half, since each has counted alone."""
    return rarities[key] if isinstance(key, str) else (rarities[key[0]] + rarities[key[1]]) / 4


def _overlaps(found: dict[Key, list[NewPair]], rarities: dict[str, float]) -> dict[NewPair, float]:
    """How much each new pair shares with the input, for its length."""
    overlaps = defaultdict[NewPair, float](float)
    for key, new_pairs in found.items():
        rarity = _rarity(key, rarities)
        for new_pair in new_pairs:
            overlaps[new_pair] += rarity
    return {new_pair: overlap / (len(rarities) + len(new_pair.words)) for new_pair, overlap in overlaps.items()}


def _overruling(word: str, newest_first: Iterable[NewPair]) -> NewPair | None:
    """The correction that changed a word to the wording that it has had since, if that change is to be believed.

    Where an earlier one kept the memory's wording, only a post-edit or a second correction is.
    """
    # A row that is confirmed in the editor comes twice: as its job's, and as a correction.
    distinct = {(one.words, one.stored.target.words): one for one in islice(newest_first, DECIDING)}
    listed = [one for one in distinct.values() if word in one.terms]
    agreeing = list(takewhile(lambda one: one.terms[word].words == listed[0].terms[word].words, listed))
    is_unopposed = all(one.terms[word].is_new for one in listed[len(agreeing) :])
    is_repeated = sum(word in one.changes for one in agreeing) > 1
    for new_pair in agreeing:
        change = new_pair.changes.get(word)
        if change and (change.is_post_edit or is_repeated or (change.is_alone and is_unopposed)):
            return new_pair
    return None


def _similarity(words: Phrase, rarities: dict[str, float], new_pair: NewPair, examples: Examples) -> float:
    """As `memory/neighbours.py` has it for the memory's own pairs."""
    theirs = examples.rarities(new_pair.words)
    shared = sum(rarity for word, rarity in rarities.items() if word in theirs)
    similarity = Levenshtein.normalized_similarity(words, new_pair.words) / 2
    similarity += shared / (sum(rarities.values()) + sum(theirs.values()))
    return min(similarity * (HEAD_START if new_pair.is_correction else 1), NEARLY_ONE)
