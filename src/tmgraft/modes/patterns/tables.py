"""The memory's patterns, whole segments and aligned fragments, in the form of phrase tables."""

from collections.abc import Set

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.models.corpus import Corpus
from tmgraft.smt.phrases.extract import aligned_arrays
from tmgraft.smt.phrases.lexical import running_lexical_weights
from tmgraft.smt.phrases.pack import LOOSE_ENTRY, LooseTable, pack
from tmgraft.smt.phrases.table import PhraseArrays, PhraseTable, floored_log
from tmgraft.smt.phrases.trie import number_sentences, owners, parents_of, trie_arrays
from tmgraft.transducers.chart.rules import is_label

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
    entries = np.zeros(len(rows), LOOSE_ENTRY)
    entries["scores"][:, 0] = floored_log(counts / np.bincount(targets)[targets[firsts]])
    entries["scores"][:, 1] = np.diff(source_weights[source.offsets])[rows]
    entries["scores"][:, 2] = floored_log(counts / np.bincount(sources)[sources[firsts]])
    entries["scores"][:, 3] = np.diff(target_weights[target.offsets])[rows]
    entries["count"] = counts
    entries["first_word"], entries["word_count"] = target.offsets[rows], np.diff(target.offsets)[rows]
    entries["first_link"], entries["link_count"] = arrays.link_offsets[rows], np.diff(arrays.link_offsets)[rows]
    loose = LooseTable(*trie_arrays(numbers.parent, numbers.word, sources[firsts]), entries, NO_REORDERING_MODEL)
    return PhraseTable(source.vocabulary, target.vocabulary, pack([loose], target.words, arrays.links))


def compound_patterns(table: PhraseTable, doubtful: Set[str] = frozenset()) -> PhraseTable:
    """The patterns that hold a label, in a trie without the branches that lead to none of them.

    A pattern with one of the `doubtful` labels is left out if it was seen only once.
    """
    arrays = table.arrays
    parents, entry_nodes = parents_of(arrays.first_child), owners(arrays.first_entry)
    compound = _holding(table, set(filter(is_label, table.source_vocabulary)), parents)
    kept = compound[entry_nodes] & ((arrays.entries["count"] > 1) | ~_holding(table, doubtful, parents)[entry_nodes])
    entries = arrays.entries[kept]
    entries["reordering"] = 0
    trie = trie_arrays(parents, arrays.node_word, entry_nodes[kept])
    pruned = PhraseArrays(*trie, entries, NO_REORDERING_MODEL, *arrays[5:])
    return PhraseTable(table.source_vocabulary, table.target_vocabulary, pruned)


def _holding(table: PhraseTable, symbols: Set[str], parents: Array) -> Array:
    """For each node, whether its pattern holds one of the symbols."""
    holds = np.isin(table.arrays.node_word, [table.source_ids[symbol] for symbol in symbols & table.source_ids.keys()])
    while (holds[parents] > holds).any():
        holds |= holds[parents]
    return holds
