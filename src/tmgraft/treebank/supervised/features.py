"""What the classifier sees of a pair of nodes, after Lingua-Align (Tiedemann 2010)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.trees.tree import Tree, is_lexical
from tmgraft.treebank.supervised.nodes import Nodes
from tmgraft.treebank.supervised.words import WordAlignment, block_sums
from tmgraft.treebank.well_formed import compatible

# Pairs that share less of their words' links than this are not worth classifying.
LEAST_OVERLAP = 0.12
LEAST_RIVAL = 0.02
SMOOTHING = 0.1


class Candidates(NamedTuple):
    """Possible links of one tree pair, each with a row of `numbers` and some features that are names.

    `chosen` marks them in the table of source nodes by target nodes. Each row of `numbers` is a `plain` one, and a
    copy that is zero unless the link is lexical. `words` is None for the features of format 1.
    """

    source: Nodes
    target: Nodes
    chosen: Array
    links: Array
    numbers: Array
    names: list[list[str]]
    plain: Array
    words: WordAlignment | None


def find_candidates(
    source_tree: Tree, target_tree: Tree, words: WordAlignment, is_format_1: bool = False
) -> Candidates:
    source, target = Nodes(source_tree), Nodes(target_tree)
    soft = (words.forward + words.backward) / 2
    overlap = _overlap(*block_sums(soft, source.spans, target.spans))
    chosen = overlap >= LEAST_OVERLAP
    chosen[0, 0] = True
    sources, targets = np.nonzero(chosen)
    features = [
        *_alignment_features(source, target, words, soft),
        *_lexical_features(source, target, words.lexical),
        *_edge_features(source, target, soft),
        *_context_features(source, target, overlap),
        *_shape_features(source, target),
    ]
    links = np.hstack([source.spans[sources], target.spans[targets]])
    names = [_label_features(source, s, target, t) for s, t in zip(sources.tolist(), targets.tolist(), strict=True)]
    plain = _columns(features, chosen)
    if not is_format_1:
        first, second = source.bulk()[sources], target.bulk()[targets]
        plain = np.hstack([plain, first, second, first - second, np.abs(first - second)])
    return Candidates(
        source, target, chosen, links, _by_kind(plain, links), names, plain, None if is_format_1 else words
    )


def with_history(candidates: Candidates, probabilities: Array) -> Candidates:
    """Add what a first pass thought of each candidate, of its rivals, and of its parents and children."""
    table, links = np.zeros(candidates.chosen.shape), candidates.links
    table[candidates.chosen] = probabilities
    features = [
        table,
        *(table.sum(axis=axis, keepdims=True) - table for axis in (0, 1)),
        *_context_features(candidates.source, candidates.target, table),
    ]
    likely = probabilities >= LEAST_RIVAL
    opposition = ~compatible(links, links[likely]) @ probabilities[likely] - probabilities * likely
    history = np.column_stack([_columns(features, candidates.chosen), np.log1p(opposition)])
    if candidates.words:
        features = list(_relinked_features(candidates.source, candidates.target, candidates.words, table))
        history = np.hstack([history, _columns(features, candidates.chosen)])
    numbers = np.hstack([candidates.numbers, _by_kind(history, links)])
    return candidates._replace(numbers=numbers, plain=np.hstack([candidates.plain, history], dtype=np.float32))


def _relinked_features(source: Nodes, target: Nodes, words: WordAlignment, table: Array) -> Iterator[Array]:
    """The first pass's links between words are a better word alignment than the lexicon's."""
    soft = table[np.ix_(source.sizes == 1, target.sizes == 1)]
    yield from _alignment_features(source, target, words, soft)
    yield from _edge_features(source, target, soft)
    yield from _context_features(source, target, _overlap(*block_sums(soft, source.spans, target.spans)))
    yield soft[np.ix_(source.heads, target.heads)]
    yield soft[np.ix_(source.heads[source.parents], target.heads[target.parents])]
    yield (source.heads == source.heads[source.parents])[:, None]
    yield target.heads == target.heads[target.parents]


def _columns(tables: list[Array], chosen: Array) -> Array:
    return np.column_stack([np.broadcast_to(table, chosen.shape)[chosen] for table in tables])


def _by_kind(numbers: Array, links: Array) -> Array:
    """Each feature once more for lexical links alone, so that it can weigh differently there."""
    return np.hstack([numbers, numbers * is_lexical(links)[:, None]], dtype=np.float32)


def _overlap(inside: Array, rows: Array, columns: Array) -> Array:
    return inside / (rows + columns - inside + SMOOTHING)


def _alignment_features(source: Nodes, target: Nodes, words: WordAlignment, soft: Array) -> Iterator[Array]:
    """How well the word links keep inside the two nodes."""
    for matrix in (soft, words.good, soft * np.outer(source.content, target.content), soft * words.lexical):
        inside, rows, columns = block_sums(matrix, source.spans, target.spans)
        yield _overlap(inside, rows, columns)
        for total in (rows, columns):
            yield inside / (total + SMOOTHING)
            yield np.log1p(np.abs(total - inside))
        yield inside / source.sizes[:, None]
        yield inside / target.sizes


def _lexical_features(source: Nodes, target: Nodes, lexical: Array) -> Iterator[Array]:
    """How well each node's words are translated by the best of the other's."""
    yield _mean_of_best(lexical, source.spans, target.spans)
    yield _mean_of_best(lexical.T, target.spans, source.spans).T


def _mean_of_best(lexical: Array, row_spans: Array, column_spans: Array) -> Array:
    best = np.column_stack([lexical[:, start:stop].max(axis=1) for start, stop in column_spans.tolist()])
    return np.vstack([best[start:stop].mean(axis=0) for start, stop in row_spans.tolist()])


def _edge_features(source: Nodes, target: Nodes, soft: Array) -> Iterator[Array]:
    """How the words at the nodes' edges, and those just outside them, are linked."""
    framed = np.pad(soft, 1)
    framed[0, 0] = framed[-1, -1] = 1
    for end, shift in ((0, 0), (0, 1), (1, 0), (1, 1)):
        rows, columns = source.spans[:, end] + shift, target.spans[:, end] + shift
        yield framed[np.ix_(rows, columns)]
        yield framed.sum(axis=1)[rows, None]
        yield framed.sum(axis=0)[columns]
        yield block_sums(framed[:, 1:-1], np.column_stack([rows, rows + 1]), target.spans)[0]
        yield block_sums(framed[1:-1], source.spans, np.column_stack([columns, columns + 1]))[0]


def _context_features(source: Nodes, target: Nodes, scores: Array) -> Iterator[Array]:
    """How the pair's score compares with its rivals', its parents' and its children's."""
    for axis in (0, 1):
        behind = scores.max(axis=axis, keepdims=True) - scores
        yield behind
        yield behind == 0
    yield scores[source.parents][:, target.parents]
    yield scores[source.parents] - scores
    yield scores[:, target.parents] - scores
    below_source = _best_child(scores, source.parents)
    yield below_source - scores
    yield _best_child(scores.T, target.parents).T - scores
    yield _best_child(below_source.T, target.parents).T


def _best_child(rows: Array, parents: Array) -> Array:
    best = np.zeros_like(rows)
    np.maximum.at(best, parents[1:], rows[1:])
    return best


def _shape_features(source: Nodes, target: Nodes) -> Iterator[Array]:
    for first, second in zip(_measures(source), _measures(target), strict=True):
        yield from (first[:, None], second, np.abs(first[:, None] - second))


def _measures(side: Nodes) -> Iterator[Array]:
    length = side.sizes[0]
    yield np.log(side.sizes)
    yield from ((side.sizes == size).astype(float) for size in (1, length))
    yield from (side.sizes / length, side.spans[:, 0] / length, side.spans[:, 1] / length)
    yield from (side.depths / side.depths.max(initial=1), np.log1p(side.children))


def _label_features(source: Nodes, source_node: int, target: Nodes, target_node: int) -> list[str]:
    ours, theirs = source.surroundings[source_node], target.surroundings[target_node]
    (label, parent, first, *_), (other, other_parent, other_first, *_) = ours, theirs
    edge, other_edge = source.edges[source_node], target.edges[target_node]
    by_edge = [f"edges {edge} {other_edge}", f"source as {label} {edge}", f"target as {other} {other_edge}"]
    return [
        *(by_edge if edge or other_edge else ()),
        f"source {label}",
        f"target {other}",
        f"labels {label} {other}",
        f"first {first} {other_first}",
        f"source in {label} {parent}",
        f"target in {other} {other_parent}",
        f"source from {label} {first}",
        f"target from {other} {other_first}",
        f"parents {parent} {other_parent}",
        f"source over {label} {theirs.first_child}",
        f"target over {other} {ours.first_child}",
        *(
            name
            for kind, one, another in zip(ours._fields[3:], ours[3:], theirs[3:], strict=True)
            for name in (f"{kind} {one} {another}", f"source {kind} {label} {one}", f"target {kind} {other} {another}")
        ),
    ]
