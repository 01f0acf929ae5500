"""The bottom-up rules of Kotzé et al. (2012), section 2.3, which link phrases that an aligner has left."""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.trees.tree import GradedLink, TreePair
from tmgraft.treebank.settings import RuleSettings
from tmgraft.treebank.supervised.nodes import Nodes
from tmgraft.treebank.supervised.words import WordAlignment, block_sums
from tmgraft.treebank.well_formed import compatible

MOST_FUZZY_LEAVING = 1


def add_links(pair: TreePair, words: WordAlignment, settings: RuleSettings) -> TreePair:
    """Give each unlinked source phrase, lowest first, an unlinked target phrase: at its own height if one will do."""
    source, target = Nodes(pair.source), Nodes(pair.target)
    leaf_ratio, linked_leaves = similarities(source, target, words, settings.normaliser)
    margin = np.minimum(leaf_ratio - settings.leaf_ratio, linked_leaves - settings.linked_leaves)
    allowed = (margin > 0) & _nearly_well_formed(source, target, words)
    allowed &= np.outer(_free_phrases(source, pair.links[:, :2]), _free_phrases(target, pair.links[:, 2:]))
    links = pair.graded_links()
    binding = pair.links[[not link.fuzzy for link in links]]
    for node in np.argsort(source.heights, kind="stable"):
        partners = np.flatnonzero(allowed[node])
        if not len(partners):
            continue
        partners = partners[np.lexsort((-margin[node, partners], abs(target.heights[partners] - source.heights[node])))]
        options = np.hstack([source.spans[[node] * len(partners)], target.spans[partners]])
        fitting = np.flatnonzero(compatible(options, binding).all(axis=1))
        if len(fitting):
            spans, partner = options[fitting[0]], partners[fitting[0]]
            fuzzy = bool(margin[node, partner] < settings.fuzzy_margin)
            weight = min(leaf_ratio[node, partner], linked_leaves[node, partner])
            links.append(GradedLink(tuple(spans.tolist()), fuzzy, float(weight)))
            binding = np.vstack([binding, spans])
    roots = (0, len(pair.source.words), 0, len(pair.target.words))
    return pair.with_links([link._replace(fuzzy=False) if link.spans == roots else link for link in links])


def similarities(source: Nodes, target: Nodes, words: WordAlignment, normaliser: float) -> tuple[Array, Array]:
    """The leaf ratio similarity and the linked leaf similarity of every pair of nodes. Punctuation is not counted."""
    links: Array = (words.good | words.fuzzy) & np.outer(source.content, target.content)
    first, second = _count(source.content, source)[:, None], _count(target.content, target)
    linked = _count(links.sum(axis=1) > 0, source)[:, None] + _count(links.sum(axis=0) > 0, target)
    leaf_ratio = np.minimum(first, second) / np.maximum(first, second).clip(1) - abs(first - second) / normaliser
    return leaf_ratio, linked / (first + second).clip(1) - (first + second - linked) / normaliser


def _count(marked_words: Array, nodes: Nodes) -> Array:
    running = np.concatenate([[0], marked_words.cumsum()])
    return running[nodes.spans[:, 1]] - running[nodes.spans[:, 0]]


def _nearly_well_formed(source: Nodes, target: Nodes, words: WordAlignment) -> Array:
    """The nodes share a word link, no good one leaves them, and at most one fuzzy one does."""
    content = np.outer(source.content, target.content)
    shared, leaving = [], []
    for links in (words.good, words.fuzzy):
        inside, rows, columns = block_sums(links & content, source.spans, target.spans)
        shared.append(inside)
        leaving.append(rows + columns - 2 * inside)
    return (shared[0] + shared[1] > 0) & (leaving[0] == 0) & (leaving[1] <= MOST_FUZZY_LEAVING)


def _free_phrases(nodes: Nodes, linked_spans: Array) -> Array:
    return nodes.is_phrase & ~(nodes.spans[:, None] == linked_spans).all(axis=2).any(axis=1)
