"""Number the phrases of a text, and arrange source phrases as the trie of a phrase table."""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.formats.models.corpus import Sentences
from tmgraft.smt.ngrams import ngram_levels
from tmgraft.smt.phrases.table import ROOT


class PhraseNumbers(NamedTuple):
    """`at[length - 1, n]` is the trie node of the phrase at the nth start. Nodes come shortest first."""

    at: Array
    parent: Array
    word: Array


def number_phrases(sentences: Sentences, longest: int, starts: Array | None = None) -> PhraseNumbers:
    """The phrases at the positions `starts`, or else at all."""
    at = np.empty((longest, len(sentences.words if starts is None else starts)), np.int32)
    parents, words = [np.array([-1], np.int32)], [np.array([-1], np.int32)]
    previous_first, first = ROOT, ROOT + 1
    for row, level in enumerate(ngram_levels(sentences.words, sentences.offsets, longest, starts)):
        at[row] = level.at + first
        parents.append(level.prefix + previous_first)
        words.append(level.word)
        previous_first, first = first, first + len(level.word)
    return PhraseNumbers(at, np.concatenate(parents), np.concatenate(words))


def trie_arrays(parents: Array, words: Array, entry_nodes: Array) -> tuple[Array, Array, Array]:
    """`node_word`, `first_child` and `first_entry` for entries that are sorted by their nodes.

    Branches that lead to no entry are left out.
    """
    is_needed, nodes = np.arange(len(parents)) == ROOT, entry_nodes
    while len(nodes := nodes[~is_needed[nodes]]):
        is_needed[nodes] = True
        nodes = parents[nodes]
    children = np.bincount(parents[is_needed][1:], minlength=len(parents))[is_needed]
    entries = np.bincount(entry_nodes, minlength=len(parents))[is_needed]
    return words[is_needed], (offsets_of(children) + 1).astype(np.int32), offsets_of(entries).astype(np.int32)


def owners(first: Array) -> Array:
    """For each child or entry, in order, the node that has it."""
    return np.repeat(np.arange(len(first) - 1, dtype=np.int32), np.diff(first))


def parents_of(first_child: Array) -> Array:
    return np.append(ROOT, owners(first_child))


def number_sentences(sentences: Sentences) -> PhraseNumbers:
    """The trie of the sentences, breadth first. `at` has the node at which each one ends."""
    lengths, at = np.diff(sentences.offsets), np.zeros(len(sentences), np.int64)
    levels, size = [np.array([-1], np.int64)], 1
    for depth in range(lengths.max(initial=0)):
        rows = np.flatnonzero(lengths > depth)
        keys, ranks = np.unique(
            (at[rows] << 32) | sentences.words[sentences.offsets[rows] + depth], return_inverse=True
        )
        at[rows] = size + ranks
        levels.append(keys)
        size += len(keys)
    nodes = np.concatenate(levels)
    return PhraseNumbers(at, nodes >> 32, nodes.astype(np.int32))
