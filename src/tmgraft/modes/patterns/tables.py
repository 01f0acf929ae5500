"""The memory's patterns, whole segments and aligned fragments, in the form of phrase tables."""

from collections.abc import Set

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.models.corpus import Corpus
from tmgraft.modes.chart.rules import is_label
from tmgraft.smt.phrases.extract import aligned_arrays
from tmgraft.smt.phrases.lexical import running_lexical_weights
from tmgraft.smt.phrases.table import ENTRY, PhraseArrays, PhraseTable, floored_log
from tmgraft.smt.phrases.trie import PhraseNumbers, number_sentences, trie_arrays

NO_REORDERING_MODEL = np.zeros((1, 6), np.float32)


def segment_table(labelled: Corpus) -> PhraseTable:
    """Each distinct pair as one pattern, however long, if its two sides hold the same labels and class words."""
    arrays, source, target = aligned_arrays(labelled), labelled.source, labelled.target
    agree = np.diff(arrays.source_marks[source.offsets]) == np.diff(arrays.target_marks[target.offsets])
    usable = np.flatnonzero(agree & (np.diff(source.offsets) > 0))
    numbers = number_sentences(source)
    sources, targets = numbers.at[usable], number_sentences(target).at[usable]
    _, firsts, counts = np.unique((sources << 32) | targets, return_index=True, return_counts=True)
    order = np.lexsort((-counts, sources[firsts]))
    firsts, counts = firsts[order], counts[order]
    rows = usable[firsts]

    source_weights, target_weights = running_lexical_weights(labelled)
    entries = np.zeros(len(rows), ENTRY)
    entries["scores"][:, 0] = floored_log(counts / np.bincount(targets)[targets[firsts]])
    entries["scores"][:, 1] = np.diff(source_weights[source.offsets])[rows]
    entries["scores"][:, 2] = floored_log(counts / np.bincount(sources)[sources[firsts]])
    entries["scores"][:, 3] = np.diff(target_weights[target.offsets])[rows]
    entries["count"] = counts
    entries["first_word"], entries["word_count"] = target.offsets[rows], np.diff(target.offsets)[rows]
    entries["first_link"], entries["link_count"] = arrays.link_offsets[rows], np.diff(arrays.link_offsets)[rows]
    trie = trie_arrays(numbers, sources[firsts])
    table = PhraseArrays(*trie, entries, NO_REORDERING_MODEL, target.words, arrays.links)
    return PhraseTable(source.vocabulary, target.vocabulary, table)


def compound_patterns(table: PhraseTable, doubtful: Set[str] = frozenset()) -> PhraseTable:
    """The patterns that hold a label, in a trie without the branches that lead to none of them.

    A pattern with one of the `doubtful` labels is left out if it was seen only once.
    """
    arrays = table.arrays
    nodes = np.arange(len(arrays.node_word))
    parents = np.append(0, np.repeat(nodes, np.diff(arrays.first_child)))
    compound = _holding(table, set(filter(is_label, table.source_vocabulary)), parents)
    entry_nodes = np.repeat(nodes, np.diff(arrays.first_entry))
    kept = compound[entry_nodes] & ((arrays.entries["count"] > 1) | ~_holding(table, doubtful, parents)[entry_nodes])
    needed = _with_ancestors(entry_nodes[kept], parents)
    renumbered = np.cumsum(needed) - 1
    numbers = PhraseNumbers(renumbered, renumbered[parents[needed]], arrays.node_word[needed])
    entries = arrays.entries[kept]
    entries["reordering"] = 0
    trie = trie_arrays(numbers, renumbered[entry_nodes[kept]])
    pruned = PhraseArrays(*trie, entries, NO_REORDERING_MODEL, arrays.words, arrays.links)
    return PhraseTable(table.source_vocabulary, table.target_vocabulary, pruned)


def _holding(table: PhraseTable, symbols: Set[str], parents: Array) -> Array:
    """For each node, whether its pattern holds one of the symbols."""
    holds = np.isin(table.arrays.node_word, [table.source_ids[symbol] for symbol in symbols & table.source_ids.keys()])
    while (holds[parents] > holds).any():
        holds |= holds[parents]
    return holds


def _with_ancestors(nodes: Array, parents: Array) -> Array:
    marked = np.arange(len(parents)) == 0
    while len(nodes := nodes[~marked[nodes]]):
        marked[nodes] = True
        nodes = parents[nodes]
    return marked
