"""The transducer of word classes: each source word with its class and its likeliest translations in the memory."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.languages import primary_language
from tmgraft.core.paths import resource
from tmgraft.formats.arrays import load_json
from tmgraft.formats.models.corpus import Corpus, Sentences
from tmgraft.smt.lexicon import linked_positions
from tmgraft.text.types import is_class_word
from tmgraft.transducers.cascade.cascade import WORD_CLASSES
from tmgraft.transducers.chart.rules import label_symbol
from tmgraft.transducers.chart.written import Token, WrittenRule, WrittenTransducer

CLASS_NAMES = OTHER, NOUN, ADJECTIVE = "WORD", "NOUN", "ADJ"
TRANSLATIONS_OF_A_WORD = 4
LOWEST_PROBABILITY = 0.02
# A noun or an adjective follows a determiner in this share of its uses. A noun then ends the phrase in this share.
NOMINAL_SHARE, HEAD_SHARE = 0.05, 0.2
# These put a word's score on the scale of a one-word pattern of the memory.
PROBABILITY_WEIGHT, WORD_BENEFIT = 0.8, 0.5


class WordPair(NamedTuple):
    source: str
    target: str
    cost: float
    learned_class: str


def word_class_transducer(
    aligned: Corpus, source_language: str, target_language: str, lexicon: Mapping[str, list[str]] | None = None
) -> WrittenTransducer:
    """`lexicon` gives the classes of source words, and replaces the learned ones.

    A word with no class is a WORD, if the memory has no fragment for it alone.
    """
    by_source: dict[str, list[WordPair]] = defaultdict(list)
    for pair in _word_pairs(aligned, source_language, target_language):
        by_source[pair.source].append(pair)
    rules, translatable = [], _linked_one_to_one(aligned)
    for word, pairs in by_source.items():
        if lexicon is None:
            classed = [(pair.learned_class, pair) for pair in pairs if pair.learned_class != OTHER]
            del classed[TRANSLATIONS_OF_A_WORD:]
        else:
            classed = [(name, pair) for pair in pairs[:TRANSLATIONS_OF_A_WORD] for name in lexicon.get(word, ())]
        if not classed and word not in translatable:
            classed = [(OTHER, pairs[0])]
        for name, pair in classed:
            rules.append(WrittenRule(label_symbol(name), (Token(word),), (Token(pair.target),), pair.cost))
    return WrittenTransducer(WORD_CLASSES, rules, spelled=False)


def _linked_one_to_one(aligned: Corpus) -> set[str]:
    sources, targets = linked_positions(aligned)
    alone = sources[(np.bincount(sources)[sources] == 1) & (np.bincount(targets)[targets] == 1)]
    return {aligned.source.vocabulary[word] for word in np.unique(aligned.source.words[alone]).tolist()}


def _word_pairs(aligned: Corpus, source_language: str, target_language: str) -> Iterator[WordPair]:
    """Linked words, each source word's best translation first. The side that has cue words gives a pair its class."""
    sources, targets = linked_positions(aligned)
    keys = (aligned.source.words[sources].astype(np.int64) << 32) | aligned.target.words[targets]
    keys, pair_of_link, counts = np.unique(keys, return_inverse=True, return_counts=True)
    source_words, target_words = keys >> 32, keys & 0xFFFFFFFF
    direct = counts / np.bincount(source_words, counts)[source_words]
    inverse = counts / np.bincount(target_words, counts)[target_words]
    costs = np.round(-PROBABILITY_WEIGHT * np.log(direct * inverse) / 2 - WORD_BENEFIT, 3)

    classes = np.zeros(len(keys), np.int64)
    for language, side, linked in (
        (target_language, aligned.target, targets),
        (source_language, aligned.source, sources),
    ):
        cues = resource("transducers", f"cues.{primary_language(language)}.json")
        if cues.exists():
            classes[:] = 0
            np.maximum.at(classes, pair_of_link, _classes_after_determiners(side, **load_json(cues))[linked])
    order = np.lexsort((costs, source_words))
    for pair in order[direct[order] >= LOWEST_PROBABILITY].tolist():
        source, target = aligned.source.vocabulary[source_words[pair]], aligned.target.vocabulary[target_words[pair]]
        if not is_class_word(source) and not is_class_word(target) and source[0].isalpha() == target[0].isalpha():
            yield WordPair(source, target, float(costs[pair]), CLASS_NAMES[classes[pair]])


def _classes_after_determiners(text: Sentences, determiners: str, function_words: str) -> Array:
    """For each running word that follows a determiner, the index of its class; for the others 0.

    This suits a language whose noun phrases end with their noun.
    """
    closed_words = {*determiners.split(), *function_words.split()}
    is_open = np.array([word[0].isalpha() and word not in closed_words for word in text.vocabulary], bool)[text.words]
    is_determiner = np.isin(np.array(text.vocabulary, object), determiners.split())[text.words]
    is_first = np.isin(np.arange(len(text.words)), text.offsets)
    nominal = is_open & np.roll(is_determiner, 1) & ~is_first
    head = nominal & np.roll(is_first | ~is_open, -1)
    uses, nominal_uses, head_uses = (
        np.bincount(words, minlength=len(text.vocabulary))
        for words in (text.words, text.words[nominal], text.words[head])
    )
    classes = np.where(head_uses >= HEAD_SHARE * nominal_uses, CLASS_NAMES.index(NOUN), CLASS_NAMES.index(ADJECTIVE))
    return np.where(nominal & (nominal_uses >= NOMINAL_SHARE * uses)[text.words], classes[text.words], 0)
